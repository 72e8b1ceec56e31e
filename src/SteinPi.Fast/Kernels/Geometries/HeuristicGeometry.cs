using SteinPi.Numerics;

namespace SteinPi.Kernels;

internal enum Heuristic
{
    Given,
    Median,
    ScaledMedian,
    SampleCovariance,
}

/// <summary>The geometries of Riabiz et al. (2022), with the conventions of their package <c>stein_thinning</c>.</summary>
internal sealed class HeuristicGeometry(Heuristic heuristic, bool standardize, double squaredLength = 1) : Geometry
{
    private const int MostRowsInMedian = 1000;

    internal override string Text => heuristic == Heuristic.Given
        ? Settings.Write(nameof(Isotropic), [squaredLength, standardize])
        : Settings.Write($"{heuristic}", [standardize]);

    internal override Placement Fit(Context context, DrawsView draws)
    {
        int d = draws.Dimension;
        Block<double> mean = Moments.Mean(context, draws.Points, d);
        Block<double> units = FindUnits(context, draws, mean);
        Block<double> scale = SmallMatrix.Diagonal(context.Arena, d, 1);
        for (int k = 0; k < d; k++)
        {
            scale[k * d + k] = units[k];
        }

        return new(mean, scale, heuristic switch
        {
            Heuristic.Given => SmallMatrix.Diagonal(context.Arena, d, 1 / squaredLength),
            Heuristic.SampleCovariance => InverseCovariance(context, draws, mean, units),
            _ => SmallMatrix.Diagonal(context.Arena, d, MedianPrecision(context, draws, units)),
        });
    }

    private static Block<double> InverseCovariance(Context context, DrawsView draws, Block<double> mean, Block<double> units)
    {
        int d = draws.Dimension;
        Block<double> covariance = Moments.Covariance(context, draws.Points, mean);
        for (int i = 0; i < covariance.Length; i++)
        {
            covariance[i] /= units[i / d] * units[i % d];
        }

        return draws.Count > d && SmallMatrix.TryCholesky(covariance, d, WhitenedGeometry.SmallestPivot)
            ? SmallMatrix.InvertFactored(context.Arena, covariance, d)
            : throw new ArgumentException(
                "The sample covariance is singular: there are too few distinct draws, or a column is constant or depends on others. " +
                "Choose another geometry.");
    }

    private static double MedianDistance(Context context, DrawsView draws, Block<double> units, int count)
    {
        using Arena.Scope scope = context.Arena.Open();
        int d = draws.Dimension, pair = 0;
        Block<double> rows = context.Arena.Take<double>((long)count * d), delta = context.Arena.Take<double>(d);
        Span<double> squares = context.Arena.Take<double>(count * (count - 1) / 2);
        double spacing = (draws.Count - 1.0) / (count - 1);
        for (int i = 0; i < count; i++)
        {
            context.ThrowIfCancelled();

            // The rounding of numpy.linspace, so that the same rows are chosen.
            ReadOnlySpan<double> point = draws.Point(i == count - 1 ? draws.Count - 1 : (int)(i * spacing));
            for (int k = 0; k < d; k++)
            {
                rows[i * d + k] = point[k] / units[k];
            }

            for (int j = 0; j < i; j++)
            {
                Vectors.Subtract(rows.Row(i, d), rows.Row(j, d), delta);
                squares[pair++] = Vectors.Dot(delta, delta);
            }
        }

        return pair == 0
            ? 0
            : (Math.Sqrt(OrderStatistic.Select(squares, (pair - 1) / 2)) + Math.Sqrt(OrderStatistic.Select(squares, pair / 2))) / 2;
    }

    private double MedianPrecision(Context context, DrawsView draws, Block<double> units)
    {
        int count = Math.Min(draws.Count, MostRowsInMedian);
        double median = MedianDistance(context, draws, units, count);
        return median > 0
            ? (heuristic == Heuristic.ScaledMedian ? Math.Log(count) : 1) / (median * median)
            : throw new ArgumentException("The median distance between draws is 0: most rows are equal. Choose another geometry.");
    }

    private Block<double> FindUnits(Context context, DrawsView draws, Block<double> mean)
    {
        if (!standardize)
        {
            Block<double> ones = context.Arena.Take<double>(draws.Dimension);
            ones.Span.Fill(1);
            return ones;
        }

        Block<double> deviations = Moments.MeanAbsoluteDeviation(context, draws.Points, mean);
        return deviations.Span.IndexOf(0) is var column and >= 0
            ? throw new ArgumentException(
                $"Column {column} (counting from 0) is constant, so it cannot be standardised. Drop it, or do not standardise.")
            : deviations;
    }
}
