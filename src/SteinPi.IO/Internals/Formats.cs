namespace SteinPi.IO.Internals;

/// <summary>Recognises a file's format by its first bytes.</summary>
internal static class Formats
{
    public static RowSource Open(string path, Role role, ReadOptions options)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options.Validate();
        (string file, string? part) = Paths.Split(path);
        var input = InputStream.Open(file);
        try
        {
            return Open(input, part, role, options);
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>The first bytes of a regular file, which can be read again. Of a pipe, none.</summary>
    public static byte[] Peek(string path)
    {
        if (Paths.Size(path) == 0 || !File.Exists(path))
        {
            return [];
        }

        using var input = InputStream.Open(path);
        return [.. input.Head];
    }

    /// <summary>A zip archive begins with the name of its first member, 30 bytes in.</summary>
    public static bool IsSavedPosterior(ReadOnlySpan<byte> head) =>
        head.StartsWith("PK"u8) && head.Length > 30 && head[30..].StartsWith(System.Text.Encoding.ASCII.GetBytes(Posterior.VersionArray));

    public static bool IsHdf5(ReadOnlySpan<byte> head) => head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    private static RowSource Open(InputStream input, string? part, Role role, ReadOptions options)
    {
        ReadOnlySpan<byte> head = input.Head;
        if (IsSavedPosterior(head))
        {
            throw Problem.In(input.Path, $"this is a saved posterior, not a file of draws", "Give it alone to summary, update or loo");
        }

        if (head is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..])
        {
            return NpzArchive.Open(input, part, role, options);
        }

        if (IsHdf5(head))
        {
            return ArviZFile.Open(input, part, role, options.WantsAllQuantities || options.ModelParameters.Count > 0);
        }

        if (part is not null)
        {
            throw Problem.In(input.Path, $"only .npz and NetCDF files have parts, such as {Problem.Quote(part)}");
        }

        if (head.StartsWith(NpyHeader.Magic))
        {
            return new NpySource(input.Path, input, input.ExactLength, role);
        }

        return NameUnsupported(head) is string format
            ? throw Problem.In(input.Path, $"this is {format}, which cannot be read", "Save the draws as CSV or .npy")
            : OpenText(input, role, options);
    }

    private static RowSource OpenText(InputStream input, Role role, ReadOptions options)
    {
        var text = new TextSource(input, role, options);
        return CodaFiles.IndexOf(text) is string index ? CodaFiles.Read(text, index, options) : SideBySide.TryRead(text) ?? text;
    }

    private static string? NameUnsupported(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, ..] => "gzip inside gzip",
        [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', ..] => "a bzip2 archive",
        [0xFD, (byte)'7', (byte)'z', ..] => "an xz archive",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "a Zstandard archive",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook",
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => "a Parquet file",
        [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] => "classic NetCDF, not NetCDF-4",
        [(byte)'X', (byte)'\n', 0, 0, ..] or [(byte)'R', (byte)'D', (byte)'X', _, (byte)'\n', ..] => "an R data file",
        [0x80, >= 2 and <= 5, ..] => "a Python pickle",
        [(byte)'{', (byte)'"' or (byte)'\n' or (byte)'\r' or (byte)' ', ..] or [(byte)'[', (byte)'[', ..] => "JSON",
        _ => null,
    };
}
