namespace SteinPi;

/// <summary>A summary as text.</summary>
internal static class SummaryTable
{
    /// <summary>The table of at most so many quantities, and that of their plain estimates if the summary has those.</summary>
    public static IEnumerable<string> Lines(Summary summary, int mostRows)
    {
        QuantitySummary[] rows = [.. summary.Quantities.Take(mostRows)];
        string[][] columns =
        [
            PadRight(["", .. rows.Select(row => string.Concat(row.Name.Select(letter => char.IsControl(letter) ? ' ' : letter)))]),
            Column("mean", rows, row => row.Mean),
            Column("sd", rows, row => row.StandardDeviation),
            .. summary.Probabilities.Select((probability, k) => Column(Percent(probability), rows, row => row.Quantiles[k])),
            PadLeft(["R-hat", .. rows.Select(row => Estimate.Write(row.RHat, "F3"))]),
            PadLeft(["ESS", .. rows.Select(row => Estimate.Write(row.Ess, "F0"))]),
        ];
        IEnumerable<string> lines =
            Enumerable.Range(0, rows.Length + 1).Select(line => string.Join("  ", columns.Select(cells => cells[line])));
        return summary.Plain is null
            ? lines
            : [.. lines, "", "Plain estimates, which do not use the scores:", .. Lines(summary.Plain, mostRows)];
    }

    public static string Percent(double probability) => $"{Estimate.Write(100 * probability, "G10")}%";

    /// <summary>Values end, and errors begin, on one line down the column.</summary>
    private static string[] Column(string title, QuantitySummary[] rows, Func<QuantitySummary, Estimate> pick)
    {
        (string Value, string Error)[] cells = Array.ConvertAll(rows, row => pick(row).Write(row.StandardDeviation.Value));
        string[] values = PadLeft([title, .. cells.Select(cell => cell.Value)]);
        string[] errors = PadRight(["", .. cells.Select(cell => $" ± {cell.Error}")]);
        return [.. values.Zip(errors, string.Concat)];
    }

    private static string[] PadLeft(string[] cells) => Pad(cells, (cell, width) => cell.PadLeft(width));

    private static string[] PadRight(string[] cells) => Pad(cells, (cell, width) => cell.PadRight(width));

    private static string[] Pad(string[] cells, Func<string, int, string> pad)
    {
        int width = cells.Max(cell => cell.Length);
        return Array.ConvertAll(cells, cell => pad(cell, width));
    }
}
