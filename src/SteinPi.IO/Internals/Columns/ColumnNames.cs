namespace SteinPi.IO.Internals;

/// <summary>Column names that have a meaning of their own.</summary>
internal static class ColumnNames
{
    public const string Chain = ".chain";
    public const string Iteration = ".iteration";
    public const string Draw = ".draw";
    public const string LogWeight = ".log_weight";
    public const string Weight = ".weight";

    public static bool IsChain(string name) => name.ToUpperInvariant() is ".CHAIN" or "CHAIN" or "CHAIN__";

    /// <summary>Stan's sampler columns, the posterior package's reserved ones, and the row labels of R and pandas.</summary>
    public static bool IsBookkeeping(string name) =>
        name.ToLowerInvariant() is Chain or Iteration or Draw or LogWeight or Weight or "...1"
        || name.EndsWith("__", StringComparison.Ordinal)
        || name.StartsWith("Unnamed: ", StringComparison.Ordinal);

    /// <summary>Names that mean a row number if the column holds whole numbers.</summary>
    public static bool SuggestsIndex(string name) => IsChain(name)
        || name.ToLowerInvariant() is "index" or "idx" or "id" or "row" or "iter" or "iteration" or "draw" or "sample" or "step";

    /// <summary>Whether a spreadsheet would evaluate the text, or a reader take it for a comment. An apostrophe guards it.</summary>
    public static bool NeedsGuard(string text) => text.AsSpan().TrimStart().TrimStart('\'') is ['=' or '+' or '-' or '@' or '#', ..];

    /// <summary>One spelling for <c>theta[1,2]</c>, Stan's <c>theta.1.2</c> and R's <c>theta.1.2.</c>.</summary>
    public static string Canonical(string name) =>
        name.Replace('[', '.').Replace(',', '.').Replace("]", "").Replace(" ", "").Replace("ß", "ss").TrimEnd('.');
}
