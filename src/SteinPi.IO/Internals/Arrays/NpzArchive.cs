using System.IO.Compression;

namespace SteinPi.IO.Internals;

/// <summary>A NumPy <c>.npz</c> file, whose arrays are told apart by their names.</summary>
internal sealed class NpzArchive : IContainer
{
    private readonly string _path;
    private readonly long _length;
    private readonly ZipArchive _archive;
    private readonly Dictionary<string, ZipArchiveEntry> _arrays = [];

    private NpzArchive(string path, Stream stream)
    {
        (_path, _length) = (path, stream.Length);
        _archive = Guard(() => new ZipArchive(stream, ZipArchiveMode.Read));
        foreach (ZipArchiveEntry entry in Guard(() => _archive.Entries).Where(entry => Path.GetExtension(entry.FullName) == ".npy"))
        {
            _arrays[entry.FullName[..^".npy".Length]] = entry;
        }
    }

    /// <summary>Opens the array of a given name, or else the one that suits the role.</summary>
    public static RowSource Open(InputStream input, string? name, Role role)
    {
        if (input.IsCompressed)
        {
            throw Problem.In(input.Path, $"this is a zip archive inside gzip", "Undo the gzip first");
        }

        var archive = new NpzArchive(input.Path, input.ToSeekable());
        return archive.OpenArray(name ?? archive.Find(role) ?? archive.OnlyArray(role), role, owner: archive);
    }

    public RowSource? OpenCompanion(Role role) => Find(role) is string name ? OpenArray(name, role, owner: null) : null;

    public void Dispose() => _archive.Dispose();

    private static Role? RoleOf(string name) => name.ToLowerInvariant() switch
    {
        "draws" or "samples" or "sample" or "smp" or "points" or "positions" or "x" => Role.Points,
        "scores" or "score" or "scr" or "gradients" or "gradient" or "grads" or "grad" or "grad_log_p" or "grad_logp" => Role.Scores,
        "log_density" or "log_densities" or "log_p" or "logp" or "log_prob" or "lp" or "lp__" => Role.LogDensities,
        "weights" or "weight" => Role.Weights,
        _ => null,
    };

    private string? Find(Role role) => _arrays.Keys.Where(name => RoleOf(name) == role).ToArray() is [string only] ? only : null;

    private string? OnlyArray(Role role) =>
        _arrays.Keys.Where(name => RoleOf(name) is null || role is Role.Matrix).ToArray() is [string only]
        && (_arrays.Count == 1 || role == Role.Points) ? only : null;

    private NpySource OpenArray(string? name, Role role, IContainer? owner)
    {
        if (_arrays.Count == 0)
        {
            throw Problem.In(_path, $"this zip archive or workbook holds no NumPy arrays", "Unzip it, or save the sheet as CSV");
        }

        if (name is null || !_arrays.TryGetValue(name, out ZipArchiveEntry? entry))
        {
            throw Problem.In(_path, $"it holds the arrays {Problem.List(_arrays.Keys)}", $"Say which is meant, as {_path}:NAME");
        }

        string path = $"{_path}:{Problem.Printable(name)}";
        Limits.CheckExpansion(path, _length, (ulong)entry.Length);
        return new NpySource(path, Guard(() => new ZipEntryInput(path, entry)), entry.Length, role, owner);
    }

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException or IOException or NotSupportedException)
        {
            throw Problem.In(_path, $"the archive is damaged or cut off", "Copy or save it again", error);
        }
    }
}
