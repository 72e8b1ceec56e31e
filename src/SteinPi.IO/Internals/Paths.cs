namespace SteinPi.IO.Internals;

/// <summary>Paths as users give them: <c>-</c> for standard input, and <c>archive.npz:name</c> for one array of a container.</summary>
internal static class Paths
{
    public const string StandardInput = "-";

    private const int MostLinks = 40;

    public static string Display(string path) => path == StandardInput ? "standard input" : path;

    /// <summary>Separates a file from the name of a part of it, if the path has one.</summary>
    public static (string File, string? Part) Split(string path)
    {
        int colon = path.LastIndexOf(':');
        return colon > 1 && !Path.Exists(path) && File.Exists(path[..colon]) ? (path[..colon], path[(colon + 1)..]) : (path, null);
    }

    /// <summary>The size of a regular file, or 0.</summary>
    public static long Size(string path) => new FileInfo(Resolve(Split(path).File)) is { Exists: true } file ? file.Length : 0;

    public static bool AreSameFile(string first, string second) => string.Equals(
        Identify(first), Identify(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>The absolute path with every symbolic link followed, in its folders too.</summary>
    public static string Resolve(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path), ref links);
    }

    // On Unix, /dev/stdin leads to the file from which the shell redirected.
    private static string Identify(string path) => Resolve(path == StandardInput ? "/dev/stdin" : Split(path).File);

    private static string Follow(string path, ref int links)
    {
        if (Path.GetDirectoryName(path) is not string parent)
        {
            return path;
        }

        string folder = Follow(parent, ref links);
        string entry = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        if (new FileInfo(entry).LinkTarget is not string target)
        {
            return entry;
        }

        return ++links <= MostLinks
            ? Follow(Path.Combine(folder, target), ref links)
            : throw new IOException($"{path} is a loop of symbolic links.");
    }
}
