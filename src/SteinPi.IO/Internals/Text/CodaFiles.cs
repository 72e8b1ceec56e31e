using System.Globalization;
using System.Text.RegularExpressions;

namespace SteinPi.IO.Internals;

/// <summary>
/// The CODA format of JAGS and BUGS. A chain's file has an iteration and a value on each line, one variable after another, and an
/// index beside it gives each variable's name and its first and last line.
/// </summary>
internal static partial class CodaFiles
{
    /// <summary>The path of a table's index, or null if it is no CODA chain.</summary>
    public static string? IndexOf(TextSource text)
    {
        // The cheap tests come first, since a short run would notice the loading of regular expressions.
        bool mayBe = text is { Width: 2, Names: null } && double.IsInteger(text.Preview(text.PreviewRows - 1, 0));
        if (!mayBe || ChainName().Match(text.Path) is not { Success: true } match)
        {
            return null;
        }

        string stem = match.Groups["stem"].Value;
        string[] places = match.Groups["old"].Success
            ? [$"{stem}.ind"]
            : [$"{stem}index.txt", $"{stem}Index.txt", $"{stem}index.txt.gz"];
        return Array.Find(places, File.Exists) ?? (Path.GetFileName(stem) == "CODA"
            ? throw Problem.In(text.Path, $"this is a CODA chain, and its index is missing", $"Put it at {places[0]}")
            : null);
    }

    public static RowSource Read(TextSource text, string indexPath, ReadOptions options)
    {
        using var table = new Table(text);
        table.Select(0, 1);
        ReadOnlyMemory<double> cells = table.ReadToEnd(row => table.Finite(row, 0));
        List<Entry> entries = ReadIndex(indexPath, options);
        if (entries.Max(entry => entry.Last) is int last && last != cells.Length / 2)
        {
            throw Problem.In(text.Path, $"it has {cells.Length / 2:N0} rows, but {indexPath} lists {last:N0}", "Give the files of one run");
        }

        double[] Column(Entry entry, int column) =>
            [.. Enumerable.Range(entry.First - 1, entry.Last - entry.First + 1).Select(row => cells.Span[(2 * row) + column])];
        double[] iterations = Column(entries[0], 0);
        if (entries.Find(entry => !Column(entry, 0).AsSpan().SequenceEqual(iterations)) is Entry odd)
        {
            throw Problem.In(
                text.Describe(odd.First),
                $"{Problem.Quote(odd.Name)} was not saved at the same iterations as {Problem.Quote(entries[0].Name)}",
                "Monitor all the variables alike");
        }

        List<Variable> variables =
            entries.ConvertAll(entry => new Variable(text.Path, entry.Name, [iterations.Length], -1, 0, () => Column(entry, 1)));
        return new VariableSource(text.Path, "CODA", variables, VariableSource.NamesOf(variables), ArrayAxis.Chain);
    }

    private static List<Entry> ReadIndex(string path, ReadOptions options)
    {
        using var input = InputStream.Open(path);
        using var reader = new StreamReader(TextEncoding.Open(input, options.Encoding));
        List<Entry> entries = [];
        for (int number = 1; reader.ReadLine() is string line; number++)
        {
            if (IndexLine().Match(line).Groups is [_, var name, var first, var last] groups && groups[0].Success
                && new Entry(name.Value.Trim('"'), Parse(first), Parse(last)) is { First: > 0 } entry && entry.First <= entry.Last)
            {
                entries.Add(entry);
            }
            else if (!string.IsNullOrWhiteSpace(line))
            {
                throw Problem.In($"{path}, line {number}", $"a CODA index needs a name, a first row and a last row on each line");
            }
        }

        return entries.Count > 0 ? entries : throw Problem.In(path, $"the CODA index is empty");
    }

    private static int Parse(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?<stem>.*?)((chain)?\d+\.txt|\d*(?<old>\.out))(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ChainName();

    [GeneratedRegex(@"^\s*(\S.*?)\s+([0-9]{1,9})\s+([0-9]{1,9})\s*$")]
    private static partial Regex IndexLine();

    private sealed record Entry(string Name, int First, int Last);
}
