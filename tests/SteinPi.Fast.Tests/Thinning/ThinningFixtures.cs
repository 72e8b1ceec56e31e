namespace SteinPi.Tests;

/// <summary>Awkward draws for thinning, and its oracle.</summary>
internal static class ThinningFixtures
{
    /// <summary>Algorithm 3 as the paper states it, with an optional penalty on row i at pick t, from 1.</summary>
    public static List<int> GreedyPicks(double[,] gram, int count, bool distinct = false, Func<int, int, double> penalty = null)
    {
        List<int> picks = [];
        for (int t = 1; t <= count; t++)
        {
            picks.Add(Enumerable.Range(0, gram.GetLength(0))
                .Where(i => !(distinct && picks.Contains(i)))
                .MinBy(i => Math.Round(gram[i, i] + 2 * picks.Sum(pick => gram[i, pick]) + (penalty?.Invoke(i, t) ?? 0), 9)));
        }

        return picks;
    }

    public static double[] Counts(IEnumerable<int> picks, int n) =>
        [.. Enumerable.Range(0, n).Select(row => (double)picks.Count(pick => pick == row))];

    public static double StandardNormal(ReadOnlySpan<double> point, Span<double> score)
    {
        double logDensity = 0;
        for (int k = 0; k < point.Length; k++)
        {
            (score[k], logDensity) = (-point[k], logDensity - point[k] * point[k] / 2);
        }

        return logDensity;
    }

    public static Draws Rows(Draws draws, IEnumerable<int> rows)
    {
        int d = draws.Dimension;
        double[] Select(ReadOnlyMemory<double> values) => [.. rows.SelectMany(row => values.Slice(row * d, d).ToArray())];
        return new(Select(draws.Points), Select(draws.Scores), d);
    }

    /// <summary>Standard normal draws in which each chain starts far away and closes in geometrically.</summary>
    public static Draws WithBurnIn(Draws draws, int length, double distance, int chainLength = int.MaxValue)
    {
        double[] points = draws.Points.ToArray();
        for (int i = 0; i < points.Length; i++)
        {
            int step = i / draws.Dimension % chainLength;
            points[i] += step < length ? Math.Pow(distance, 1 - (double)step / length) : 0;
        }

        return new(points, points.Select(x => -x).ToArray(), draws.Dimension);
    }
}
