using SteinPi.Diagnostics;

namespace SteinPi.Cli.Output;

/// <summary>Results for people to read.</summary>
internal static class Text
{
    public const int MostRows = 100;

    public static string Of(SteinStatus status) => status switch
    {
        SteinStatus.Converged => "converged",
        SteinStatus.Stalled => "stalled",
        SteinStatus.OutOfTime => "out_of_time",
        SteinStatus.Interrupted => "interrupted",
        _ => "completed",
    };

    /// <summary>A name as the JSON spells it.</summary>
    public static string Of(Enum name) => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(name.ToString());

    public static string Of(double number, string format = "G4") =>
        double.IsNaN(number) ? "n/a" : number.ToString(format, null).Replace('E', 'e');

    public static string Discrepancy(double ksd) => double.IsNaN(ksd) ? "not measured" : Of(ksd);

    public static string Basis(Summary summary) => !summary.UsesScores ? "plain averages"
        : summary.Plain is null ? "calibrated by the scores"
        : "in doubt, since the draws and scores disagree: first calibrated, then plain";

    public static string WithErrors(string basis) => $"{basis}, ± one Monte Carlo standard error";

    public static void Facts(TextWriter output, IReadOnlyList<(string Label, string Value)> facts)
    {
        int width = facts.Max(fact => fact.Label.Length);
        foreach ((string label, string value) in facts)
        {
            output.WriteLine(Terminal.Printable($"{label.PadRight(width)}  {value}"));
        }
    }

    /// <summary>A table of each parameter's weighted summaries.</summary>
    public static void Summary(TextWriter output, KeptDraws kept)
    {
        int count = kept.Names.Count;
        var summary = new WeightedSummary(kept.Values.Span, count, [], kept.Weights);
        double[] mean = new double[count], deviation = new double[count];
        summary.Mean(mean);
        summary.StandardDeviation(mean, deviation);
        IEnumerable<string> Located(double[] values) => values.Zip(deviation, InScale);
        (string Title, IEnumerable<string> Cells)[] columns =
        [
            ("", kept.Names.Select(name => Terminal.Printable(name).Replace('\n', ' '))),
            ("mean", Located(mean)),
            ("sd", Located(deviation)),
            ("5%", Located(summary.Quantile(0.05))),
            ("50%", Located(summary.Quantile(0.5))),
            ("95%", Located(summary.Quantile(0.95))),
        ];
        Table(output, [.. columns.Select(column => column.Cells.Take(MostRows).Prepend(column.Title).ToArray())]);
        if (count > MostRows)
        {
            output.WriteLine($"… and {count - MostRows} more; --out writes them all.");
        }

        output.WriteLine();
    }

    /// <summary>As many decimals as show four digits of the standard deviation.</summary>
    private static string InScale(double value, double deviation) =>
        deviation is > 1e-6 and < 1e9 ? Of(value, $"F{Math.Max(0, 3 - (int)Math.Floor(Math.Log10(deviation)))}") : Of(value, "G7");

    private static void Table(TextWriter output, string[][] columns)
    {
        int[] widths = [.. columns.Select(column => column.Max(cell => cell.Length))];
        for (int row = 0; row < columns[0].Length; row++)
        {
            output.WriteLine(string.Join("  ", columns.Select((column, i) =>
                i == 0 ? column[row].PadRight(widths[i]) : column[row].PadLeft(widths[i]))));
        }
    }
}
