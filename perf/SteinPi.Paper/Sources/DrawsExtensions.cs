namespace SteinPi.Paper;

internal static class DrawsExtensions
{
    /// <summary>A copy of some rows' points and scores.</summary>
    public static Draws Rows(this Draws draws, IReadOnlyList<int> rows)
    {
        int d = draws.Dimension;
        return new(Gather(draws.Points), draws.Scores.IsEmpty ? default : Gather(draws.Scores), d);

        double[] Gather(ReadOnlyMemory<double> matrix) => [.. rows.SelectMany(row => matrix.Slice(row * d, d).ToArray())];
    }

    /// <summary>A run of rows, which shares their memory.</summary>
    public static Draws Slice(this Draws draws, int first, int count)
    {
        int d = draws.Dimension;
        return new(draws.Points.Slice(first * d, count * d), draws.Scores.Slice(first * d, count * d), d);
    }

    /// <summary>The points with the target's scores and log densities there.</summary>
    public static Draws Evaluate(this Target target, double[] points)
    {
        int d = target.Dimension;
        double[] scores = new double[points.Length], logDensities = new double[points.Length / d];
        for (int row = 0; row < logDensities.Length; row++)
        {
            logDensities[row] = target.LogDensity(points.AsSpan(row * d, d), scores.AsSpan(row * d, d));
        }

        return new(points, scores, d, logDensities);
    }
}
