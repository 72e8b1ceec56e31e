using System.Globalization;

namespace SteinPi.IO.Internals;

/// <summary>Words errors and notes, the same in every locale.</summary>
internal static class Problem
{
    private const int LongestQuote = 40;

    /// <summary>"place: cause. Remedy."</summary>
    public static InvalidDataException In(string place, FormattableString cause, string? remedy = null, Exception? inner = null) =>
        new($"{place}: {cause.ToString(CultureInfo.InvariantCulture)}.{(remedy is null ? "" : $" {remedy}.")}", inner);

    /// <summary>A file's own text, made short and safe to print on a terminal.</summary>
    public static string Printable(string text)
    {
        string shown = text.Length > LongestQuote ? text[..LongestQuote] + "…" : text;
        return string.Concat(shown.Select(letter => char.IsControl(letter) ? '?' : letter));
    }

    public static string Quote(string text) => $"'{Printable(text)}'";

    public static string List(IReadOnlyCollection<string> names, int longest = 8) =>
        string.Join(", ", names.Take(longest).Select(Quote))
        + (names.Count > longest ? $" and {names.Count - longest} more" : "");

    /// <summary>"1 row", "1,000 rows".</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
