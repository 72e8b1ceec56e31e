using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// Fits the covariance C that solves C·cov(s)·C = cov(x), which minimises the Fisher divergence from a normal (Seyboldt et al.).
/// For a normal target it is exact from any d + 1 draws, mixed or not, so it needs far fewer than cov(x) alone.
/// </summary>
internal static class FisherPreconditioner
{
    // Where log p is flat or linear the scores say nothing, so a variance may be at most this many times the one observed.
    private const double LargestExtrapolation = 10;

    /// <summary>The variance of a score, raised as far as that of its coordinate demands.</summary>
    public static double Stiffness(double observed, double spread) =>
        Math.Max(observed, 1 / (LargestExtrapolation * LargestExtrapolation * spread));

    /// <summary>Refits dense axes to a window of draws. Leaves them alone and returns false if it has not moved, or time is up.</summary>
    public static bool TryUpdate(Context context, DrawsView window, Gaussian gaussian, PhaseLimit limit)
    {
        using Arena.Scope scope = context.Arena.Open();
        int d = window.Dimension;
        Block<double> factor = gaussian.Factor(context.Arena), mean = Moments.Mean(context, window.Points, d);
        (Block<double> spread, Block<double> stiffness) = WhitenedCovariances(context, window, mean, factor, limit);

        // Shrinking both towards their diagonals makes a short window safe, and keeps a right preconditioner right.
        double inflation = 1 + 2.0 * d / window.Count;
        for (int k = 0; k < d * d; k += d + 1)
        {
            stiffness[k] = inflation * Stiffness(stiffness[k], spread[k]);
            spread[k] *= inflation;
        }

        if (limit.IsReached() || !SmallMatrix.TryCholesky(spread, d) || !SmallMatrix.TryCholesky(stiffness, d))
        {
            return false;
        }

        var fitted = new Gaussian(mean, GeometricMeanAxes(context, spread, stiffness, factor, d));
        if (!(Vectors.Dot(fitted.Axes, fitted.Axes) < 1e200))
        {
            return false;
        }

        fitted.CopyTo(gaussian);
        return true;
    }

    /// <summary>cov(L⁻¹x) and cov(Lᵀs), which are well conditioned even when cov(x) is not.</summary>
    private static (Block<double>, Block<double>) WhitenedCovariances(
        Context context, DrawsView window, Block<double> mean, Block<double> factor, PhaseLimit limit)
    {
        int d = window.Dimension;
        Arena arena = context.Arena;
        Block<double> meanScore = Moments.Mean(context, window.Scores, d);
        Block<double> deviation = arena.Take<double>(d), whitened = arena.Take<double>(d);
        Block<double> spread = arena.TakeZeroed<double>(d * d), stiffness = arena.TakeZeroed<double>(d * d);
        for (int row = 0; row < window.Count && !limit.IsReached(); row++)
        {
            Vectors.Subtract(window.Point(row), mean, whitened);
            SmallMatrix.SolveLower(factor, whitened);
            AddOuterProduct(1.0 / window.Count, whitened, spread);
            Vectors.Subtract(window.Score(row), meanScore, deviation);
            SquareProduct.MultiplyTransposed(factor, deviation, whitened);
            AddOuterProduct(1.0 / window.Count, whitened, stiffness);
        }

        return (spread, stiffness);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddOuterProduct(double weight, ReadOnlySpan<double> x, Span<double> lower)
    {
        for (int i = 0; i < x.Length; i++)
        {
            Vectors.AddScaled(weight * x[i], x[..(i + 1)], lower[(i * x.Length)..]);
        }
    }

    /// <summary>With the covariances RRᵀ and TTᵀ, and RᵀTTᵀR = UΛUᵀ, the axes are the columns of L·R·U·Λ^(−¼).</summary>
    private static Block<double> GeometricMeanAxes(Context context, Block<double> r, Block<double> t, Block<double> factor, int d)
    {
        Block<double> axes = context.Arena.Take<double>(d * d), axis = context.Arena.Take<double>(d);
        SmallMatrix.Transpose(t, d);
        for (int k = 0; k < d; k++)
        {
            context.ThrowIfCancelled();
            SquareProduct.MultiplyTransposed(r, t.Row(k, d), axes.Row(k, d));
        }

        SmallMatrix.OrthogonalizeRows(context, axes, d);
        for (int k = 0; k < d; k++)
        {
            context.ThrowIfCancelled();
            Span<double> row = axes.Row(k, d);
            Vectors.Scale(Math.Pow(Vectors.Dot(row, row), -0.75), row);
            SquareProduct.Multiply(r, row, axis);
            SquareProduct.Multiply(factor, axis, row);
        }

        return axes;
    }
}
