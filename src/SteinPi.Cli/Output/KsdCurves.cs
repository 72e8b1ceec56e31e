using SteinPi.Cli.Report;

namespace SteinPi.Cli.Output;

/// <summary>The report's curves of KSD against the number of points, all under one fitted kernel.</summary>
internal static class KsdCurves
{
    // Each point of a curve costs a pass over its pairs.
    private const int LargestCount = 10_000;
    private const double Growth = 1.3;

    /// <summary>The first m of the result's draws, or its m heaviest if their weights differ.</summary>
    public static KsdCurve OfResult(Draws draws, IReadOnlyList<int> indices, IReadOnlyList<double> weights, SteinOptions options)
    {
        int[] order = [.. Enumerable.Range(0, indices.Count).Where(i => weights[i] > 0).OrderByDescending(i => weights[i])];
        string label = weights.Distinct().Count() == 1 ? "The first m draws of the result" : "The m heaviest draws of the result";
        return Trace(label, order.Length, m => Stein.WeightedDiscrepancy(
            Gather(draws, [.. order[..m].Select(i => indices[i])]), [.. order[..m].Select(i => weights[i])], options));
    }

    public static KsdCurve OfEvenSpacing(Draws draws, int count, SteinOptions options) => Trace(
        "m evenly spaced draws",
        Math.Min(count, draws.Count),
        m => Stein.Discrepancy(Gather(draws, [.. Enumerable.Range(0, m).Select(i => (int)((i + 0.5) * draws.Count / m))]), options));

    private static KsdCurve Trace(string label, int count, Func<int, double> ksd)
    {
        List<(long, double)> points = [];
        for (int m = Math.Min(count, LargestCount); m >= 1; m = (int)(m / Growth))
        {
            points.Insert(0, (m, ksd(m)));
        }

        return new(label, points);
    }

    private static Draws Gather(Draws draws, IReadOnlyList<int> rows) =>
        new(RowMajor.Rows(draws.Points, draws.Dimension, rows), RowMajor.Rows(draws.Scores, draws.Dimension, rows), draws.Dimension);
}
