using System.Globalization;
using System.Text.RegularExpressions;

namespace SteinPi.Tests;

/// <summary>Reads the Markdown pages, so that tests can hold them to the product.</summary>
internal static partial class Manual
{
    /// <summary>A file of the repository, with its lines ended by \n.</summary>
    public static string Read(string path) => File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, path)).ReplaceLineEndings("\n");

    /// <summary>The contents of a page's fenced blocks in one language.</summary>
    public static IEnumerable<string> Blocks(string page, string language) =>
        Fence().Matches(Read(page)).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value);

    public static string WithoutBlocks(string page) => Fence().Replace(Read(page), "");

    /// <summary>
    /// The output on a page has the words of the real one, and nearly its estimates. The digits cannot be the same, because a chain's
    /// path depends on the processor's rounding.
    /// </summary>
    public static void AssertShows(string shown, string actual)
    {
        static string Words(string text) => string.Join(' ', Word().Matches(Figure().Replace(text, " ")).Select(word => word.Value));
        static (double Value, double Error)[] Estimates(string text) =>
            [.. WithError().Matches(text).Select(match => (Parse(match.Groups[1].Value), Parse(match.Groups[2].Value)))];

        Assert.Equal(Words(shown), Words(actual));
        Assert.All(Estimates(shown).Zip(Estimates(actual)), pair => Close.Absolute(
            pair.First.Value, pair.Second.Value, 6 * double.Hypot(pair.First.Error, pair.Second.Error) + 1e-6));
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"-?\b\d[\d.,]*(e[-+]?\d+)?")]
    private static partial Regex Figure();

    [GeneratedRegex(@"[\w±]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(-?\d[\d.e+-]*) ± (\d+(?:\.\d+)?(?:e[-+]\d+)?)")]
    private static partial Regex WithError();
}
