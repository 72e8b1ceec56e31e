using System.Text.RegularExpressions;

namespace SteinPi.IO.Internals;

/// <summary>GetDist and CosmoMC write chains such as <c>root_1.txt</c> with no header, and the names in <c>root.paramnames</c>.</summary>
internal static partial class GetDistNames
{
    /// <summary>The names of a chain's columns, or null if no file beside it lists as many.</summary>
    public static string[]? Beside(string path, int width)
    {
        if (!path.Contains(".txt", StringComparison.Ordinal))
        {
            return null;
        }

        string? list = Array.Find(
            [Ending().Replace(path, ".paramnames"), NumberedEnding().Replace(path, ".paramnames"),
                LooseEnding().Replace(path, ".paramnames")],
            other => other != path && Paths.Size(other) is > 0 and < Limits.LineBytes);

        // A TeX label follows each name, and a star marks one that is derived.
        string[] names = [.. (list is null ? [] : File.ReadLines(list))
            .Select(line => line.Trim().Split(' ', '\t')[0]).Where(name => name != "")];
        return names.Length > 0 && names.Length + 2 == width ? ["weight", ColumnNames.MinusLogPosterior, .. names] : null;
    }

    [GeneratedRegex(@"\.txt(\.gz)?$")]
    private static partial Regex Ending();

    // GetDist puts one separator after a root, which may itself end in one, as MontePython's do.
    [GeneratedRegex(@"[._]\d+\.txt(\.gz)?$")]
    private static partial Regex NumberedEnding();

    [GeneratedRegex(@"[._]+\d+\.txt(\.gz)?$")]
    private static partial Regex LooseEnding();
}
