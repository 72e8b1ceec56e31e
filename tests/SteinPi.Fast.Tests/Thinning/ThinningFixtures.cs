namespace SteinPi.Tests;

/// <summary>Awkward draws for thinning.</summary>
internal static class ThinningFixtures
{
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
