using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Keeps burn-in out of a geometry that is fitted to the first draws of a stream.</summary>
internal static class BurnIn
{
    private const int MostSteps = 40;
    private const double SettledShrinkage = 0.002;
    private const int FewestRowsForCoordinate = 20;

    /// <summary>
    /// Whether the draws are still on their way in. The mean of (c − x)·s is d under P, about any c. It is far larger in burn-in, and
    /// falls as that goes on, which tells burn-in from draws that are merely too wide.
    /// </summary>
    public static bool IsUnderWay(Context context, DrawsView earlier, DrawsView later)
    {
        using Arena.Scope scope = context.Arena.Open();
        Block<double> center = Moments.Mean(context, later.Points, later.Dimension);
        double pull = MeanPull(later, center);
        return pull > 2 * later.Dimension + 4 && MeanPull(earlier, center) > 2 * pull;
    }

    /// <summary>
    /// The draws without those that lie far from the bulk, wherever they stand. The bulk starts as the later half, and is replaced
    /// by the half nearest to it until it stops shrinking, as in the minimum covariance determinant estimator.
    /// </summary>
    public static DrawsView Trim(Context context, DrawsView draws)
    {
        int n = draws.Count, d = draws.Dimension;
        if (n < FewestRowsForCoordinate * d)
        {
            return draws;
        }

        var kept = new RowStore(context.Arena, n, d);
        Block<double> distances = context.Arena.Take<double>(n);
        DrawsView bulk = new(draws.Points[(n / 2 * d)..], default, d);
        double median = 0, logVolume = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            using Arena.Scope scope = context.Arena.Open();

            // A half may be singular when the whole is not; the geometry's own fit says what matters.
            Placement gaussian = WhitenedGeometry.FitGaussian(context, bulk, warns: false);
            if (step > 1 && LogVolume(gaussian) > logVolume - SettledShrinkage * d)
            {
                break;
            }

            logVolume = LogVolume(gaussian);
            MeasureDistances(context, draws, gaussian, distances);
            median = OrderStatistic.Select(context.Arena.Copy<double>(distances), n / 2);
            bulk = Within(draws, distances, median, aftermath: 0, kept);
        }

        // The median squared distance is about d, and a Gaussian does not reach 3d + 30. Burn-in lingers within that.
        return median > 0 ? Within(draws, distances, median * (3 + 30.0 / d), aftermath: 0.75, kept) : draws;
    }

    private static double LogVolume(Placement gaussian)
    {
        double sum = 0;
        for (int k = 0; k < gaussian.Dimension; k++)
        {
            sum += Math.Log(gaussian.Scale[k * (gaussian.Dimension + 1)]);
        }

        return sum;
    }

    private static double MeanPull(DrawsView draws, ReadOnlySpan<double> center)
    {
        double sum = 0;
        for (int i = 0; i < draws.Points.Length; i++)
        {
            sum += (center[i % center.Length] - draws.Points[i]) * draws.Scores[i];
        }

        return sum / draws.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MeasureDistances(Context context, DrawsView draws, Placement gaussian, Span<double> squared)
    {
        Span<double> whitened = context.Arena.Take<double>(draws.Dimension);
        for (int row = 0; row < draws.Count; row++)
        {
            context.ThrowIfCancelled();
            Vectors.Subtract(draws.Point(row), gaussian.Center, whitened);
            SmallMatrix.SolveLower(gaussian.Scale, whitened);
            squared[row] = double.MinNumber(Vectors.Dot(whitened, whitened), double.MaxValue);
        }
    }

    /// <summary>The rows within the limit, less <paramref name="aftermath"/> rows after each that is beyond it.</summary>
    private static DrawsView Within(DrawsView draws, Block<double> distances, double limit, double aftermath, RowStore kept)
    {
        int count = 0;
        double owed = 0;
        for (int row = 0; row < draws.Count; row++)
        {
            if (distances[row] > limit || owed >= 1)
            {
                owed += distances[row] > limit ? aftermath : -1;
            }
            else
            {
                kept.Set(count++, draws, row, row);
            }
        }

        return kept.View(0, count);
    }
}
