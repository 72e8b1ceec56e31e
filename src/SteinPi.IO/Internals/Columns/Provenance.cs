using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>Finds, in a file's settings and first rows, signs that its draws are not of the posterior.</summary>
internal static class Provenance
{
    public static IEnumerable<SteinWarning> Doubts(Table table)
    {
        (RowSource source, string[] names) = (table.Source, table.Source.Names ?? []);
        if ((table.Layout.Run.Approximation ?? (names.Intersect(["lp_approx__", "log_q__", "log_g__"]).Any() ? "Stan" : null))
            is { } method)
        {
            yield return Concern.Approximate.With([source.Path, method]);
        }

        // Cobaya divides the posterior's column by the temperature, and leaves its parts whole.
        int[] columns = Array.ConvertAll([ColumnNames.MinusLogPosterior, "minuslogprior", "chi2"], name => Array.IndexOf(names, name));
        double[] ratios = columns.Contains(-1) ? [] : [.. Enumerable.Range(0, (int)Math.Min(source.PreviewRows, 9))
            .Select(row => (source.Preview(row, columns[1]) + (source.Preview(row, columns[2]) / 2)) / source.Preview(row, columns[0]))
            .Order()];
        if (ratios is [_, ..] && ratios[ratios.Length / 2] is var temperature && Math.Abs(temperature - 1) > 0.01)
        {
            yield return Concern.HeatedChain.With([source.Path, temperature]);
        }
    }
}
