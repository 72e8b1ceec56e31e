using System.Text.RegularExpressions;

namespace SteinPi.IO.Internals;

/// <summary>
/// R writes a list of chains, such as NIMBLE's, as one table: <c>chain1.a</c>, <c>chain1.b</c>, <c>chain2.a</c> and so on.
/// </summary>
internal static partial class SideBySide
{
    /// <summary>The same table as chains of the same parameters, or null if it is not one of this kind.</summary>
    public static RowSource? TryRead(TextSource text)
    {
        // The cheap test comes first, since a short run would notice the loading of regular expressions.
        if (text.Names is not [.., var last] names || !last.Contains("chain", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        int[] columns = [.. Enumerable.Range(0, text.Width).Except(text.LabelColumns)];
        Match[] matches = Array.ConvertAll(columns, column => Name().Match(names[column]));
        string[][] chains =
            [.. matches.GroupBy(match => match.Groups[1].Value, match => match.Groups[2].Value).Select(chain => chain.ToArray())];
        if (chains.Length < 2 || !matches.All(match => match.Success) || !chains.All(chain => chain.SequenceEqual(chains[0]))
            || !matches.Select(match => match.Groups[2].Value).SequenceEqual(chains.SelectMany(chain => chain)))
        {
            return null;
        }

        using var table = new Table(text);
        table.Select(columns);
        ReadOnlyMemory<double> cells = table.ReadToEnd(table.RequireFinite);
        (int rows, int width) = (cells.Length / columns.Length, chains[0].Length);
        double[] Of(int k) =>
            [.. Enumerable.Range(0, chains.Length * rows).Select(i => cells.Span[(i % rows * columns.Length) + (i / rows * width) + k])];
        List<Variable> variables =
            [.. chains[0].Select((name, k) => new Variable(text.Path, name, [chains.Length, rows], 0, 1, () => Of(k)))];
        return new VariableSource(text.Path, "chains side by side", variables, chains[0], ArrayAxis.Chain);
    }

    [GeneratedRegex(@"^((?:samples\.)?chain[._]?\d+)[._](.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Name();
}
