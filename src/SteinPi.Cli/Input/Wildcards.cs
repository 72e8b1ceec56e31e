using SteinPi.IO.Internals;

namespace SteinPi.Cli.Input;

/// <summary>Expands <c>*</c> and <c>?</c> in paths, which shells on Windows leave to the program.</summary>
internal static class Wildcards
{
    private static readonly EnumerationOptions s_matching = new();

    /// <summary>The files that match, in the order of their names' characters. A file whose own name is the pattern comes alone.</summary>
    /// <exception cref="FileNotFoundException">None match.</exception>
    public static IEnumerable<string> Expand(string path)
    {
        if (!HasAny(path) || Path.Exists(Paths.Split(path).File))
        {
            return [path];
        }

        int colon = path.LastIndexOf(':');
        string[] files = Match(path, wantsFolders: false);
        if (files.Length == 0 && colon > 1)
        {
            files = Array.ConvertAll(Match(path[..colon], wantsFolders: false), file => file + path[colon..]);
        }

        return files.Length > 0 ? files : throw new FileNotFoundException($"{path}: no file matches this pattern.");
    }

    private static bool HasAny(string path) => path.AsSpan().ContainsAny('*', '?');

    private static string[] Match(string pattern, bool wantsFolders)
    {
        (string parent, string name) = (Path.GetDirectoryName(pattern) ?? "", Path.GetFileName(pattern));
        Func<string, string, EnumerationOptions, IEnumerable<string>> list =
            wantsFolders ? Directory.EnumerateDirectories : Directory.EnumerateFiles;
        return [.. (HasAny(parent) ? Match(parent, wantsFolders: true) : [parent])
            .Where(folder => folder == "" || Directory.Exists(folder))
            .SelectMany(folder => list(folder == "" ? "." : folder, name, s_matching)
                .Select(found => Path.Join(folder, Path.GetFileName(found))))
            .Order(StringComparer.Ordinal)];
    }
}
