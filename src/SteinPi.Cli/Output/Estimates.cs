using System.Text.Json;

namespace SteinPi.Cli.Output;

/// <summary>A summary's part of the text and of the JSON.</summary>
internal static class Estimates
{
    /// <summary>The same summary without the quantiles after the first few, and with only some rows if those are given.</summary>
    public static Summary WithFirstQuantiles(this Summary summary, int count, int[]? rows = null) => new()
    {
        Quantities = [.. (rows?.Select(row => summary[row]) ?? summary.Quantities).Select(row => new QuantitySummary
        {
            Name = row.Name,
            Mean = row.Mean,
            StandardDeviation = row.StandardDeviation,
            Quantiles = [.. row.Quantiles.Take(count)],
            RHat = row.RHat,
            Ess = row.Ess,
            TailEss = row.TailEss,
        })],
        Probabilities = [.. summary.Probabilities.Take(count)],
        UsesScores = summary.UsesScores,
        Plain = summary.Plain?.WithFirstQuantiles(count, rows),
    };

    public static void Print(TextWriter output, Summary summary, int mostRows)
    {
        foreach (string line in SummaryTable.Lines(summary, mostRows))
        {
            output.WriteLine(line);
        }

        if (summary.Quantities.Count > mostRows)
        {
            output.WriteLine($"… and {summary.Quantities.Count - mostRows:N0} more; --json gives them all.");
        }

        output.WriteLine();
    }

    /// <summary>The estimates on the user's scale with their diagnostics, and then those on the sampler's, if that is another.</summary>
    public static void Write(Utf8JsonWriter json, Summary summary, Summary? unconstrained)
    {
        WriteFigures(json, summary);
        json.Numbers("rhat", summary.Quantities.Select(row => row.RHat));
        json.Numbers("ess", summary.Quantities.Select(row => row.Ess));
        json.Numbers("tail_ess", summary.Quantities.Select(row => row.TailEss));
        json.WriteBoolean("uses_scores", summary.UsesScores);
        WriteObject(json, "unconstrained", unconstrained);
    }

    private static void WriteObject(Utf8JsonWriter json, string key, Summary? summary)
    {
        if (summary is not null)
        {
            json.WriteStartObject(key);
            WriteFigures(json, summary);
            json.WriteEndObject();
        }
    }

    private static void WriteFigures(Utf8JsonWriter json, Summary summary)
    {
        IReadOnlyList<QuantitySummary> rows = summary.Quantities;
        void WriteQuantiles(string key, Func<Estimate, double> pick) =>
            json.Matrix(key, summary.Probabilities.Select((_, k) => rows.Select(row => pick(row.Quantiles[k]))));

        json.Strings("names", rows.Select(row => row.Name));
        json.Numbers("mean", rows.Select(row => row.Mean.Value));
        json.Numbers("mean_se", rows.Select(row => row.Mean.StandardError));
        json.Numbers("sd", rows.Select(row => row.StandardDeviation.Value));
        json.Numbers("sd_se", rows.Select(row => row.StandardDeviation.StandardError));
        json.Numbers("probabilities", summary.Probabilities);
        WriteQuantiles("quantiles", quantile => quantile.Value);
        WriteQuantiles("quantile_se", quantile => quantile.StandardError);
        WriteObject(json, "plain", summary.Plain);
    }
}
