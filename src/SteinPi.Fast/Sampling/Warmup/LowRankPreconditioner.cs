using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// Minimises the Fisher divergence over a scale for each coordinate, and then within the few directions where those scales are most
/// wrong. A window of n draws costs O(n·d·rank).
/// </summary>
/// <remarks>
/// Where the scales are right, a scaled draw and its scaled score cancel. So the directions are the leading ones of their sum,
/// which holds the too wide and the too narrow alike, and none of the sampling noise that would hide them in either covariance.
/// </remarks>
internal static class LowRankPreconditioner
{
    private const int PowerIterations = 2;
    private const int Fits = 3;
    private const int RowsForEachDirection = 4;

    // A smaller stretch gains less than it costs at every step, and may be noise.
    private const double SmallestStretch = 1.4;

    /// <summary>Refits the metric to a window of draws. Leaves it alone and returns false if they have not moved, or time is up.</summary>
    public static bool TryUpdate(Context context, DrawsView window, in Metric metric, PhaseLimit limit)
    {
        using Arena.Scope scope = context.Arena.Open();
        int d = window.Dimension;
        var fitted = new Gaussian(Moments.Mean(context, window.Points, d), context.Arena.Take<double>(d));
        Matrix<double> points = Center(context, window.Points, fitted.Mean);
        Matrix<double> sums = Center(context, window.Scores, Moments.Mean(context, window.Scores, d));
        if (limit.IsReached() || !TryScale(context, points, sums, fitted.Axes))
        {
            return false;
        }

        Block<double> basis = LeadingDirections(context, sums, limit);
        Block<double> stretches = basis.IsEmpty ? default : Stretches(context, points, sums, AsColumns(basis, d), limit);
        if (limit.IsReached())
        {
            return false;
        }

        fitted.CopyTo(metric.Base);
        metric.SetStretches(stretches);
        return true;
    }

    private static unsafe Matrix<double> AsColumns(Block<double> values, int rows) => new(values.Pointer, rows, values.Length / rows, rows);

    private static Matrix<double> Center(Context context, ReadOnlySpan<double> rows, Block<double> mean)
    {
        Matrix<double> centered = AsColumns(context.Arena.Copy(rows), mean.Length);
        for (int row = 0; row < centered.Columns; row++)
        {
            Vectors.AddScaled(-1, mean, centered.Column(row));
        }

        return centered;
    }

    /// <summary>Finds the scales (var x / var s)^¼. Replaces the points with x/scale, and the scores with x/scale + s·scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryScale(Context context, Matrix<double> points, Matrix<double> scores, Span<double> scales)
    {
        int n = points.Columns;
        Span<double> spread = context.Arena.TakeZeroed<double>(scales.Length), stiffness = context.Arena.TakeZeroed<double>(scales.Length);
        for (int row = 0; row < n; row++)
        {
            ReadOnlySpan<double> x = points.Column(row), s = scores.Column(row);
            for (int k = 0; k < x.Length; k++)
            {
                (spread[k], stiffness[k]) = (spread[k] + x[k] * x[k], stiffness[k] + s[k] * s[k]);
            }
        }

        for (int k = 0; k < scales.Length; k++)
        {
            scales[k] = Math.Sqrt(Math.Sqrt(spread[k] / n) / Math.Sqrt(FisherPreconditioner.Stiffness(stiffness[k] / n, spread[k] / n)));
            if (!(scales[k] is > 0 and < 1e100))
            {
                return false;
            }
        }

        for (int row = 0; row < n; row++)
        {
            Span<double> x = points.Column(row), s = scores.Column(row);
            for (int k = 0; k < x.Length; k++)
            {
                s[k] = (x[k] /= scales[k]) + s[k] * scales[k];
            }
        }

        return true;
    }

    /// <summary>Orthonormal rows that nearly span the columns' leading eigenvectors, by subspace iteration (Halko et al. 2011).</summary>
    private static Block<double> LeadingDirections(Context context, Matrix<double> columns, PhaseLimit limit)
    {
        (int d, int n) = (columns.Rows, columns.Columns);
        Block<double> basis = context.Arena.Take<double>(Math.Min(Math.Min(Metric.MostDirections, d), n / RowsForEachDirection) * d);
        new RandomStream(seed: 0, stream: 0).FillNormal(basis);
        for (int iteration = 0; iteration < PowerIterations && !basis.IsEmpty && !limit.IsReached(); iteration++)
        {
            Matrix<double> loadings = Matrix<double>.Take(context.Arena, n, basis.Length / d);
            Dense.Multiply<double>(context, 1, columns.Transposed, AsColumns(basis, d), 0, loadings);
            Dense.Multiply<double>(context, 1, columns, loadings, 0, AsColumns(basis, d));
            basis = Orthonormalize(basis, d, limit);
        }

        return limit.IsReached() ? default : basis;
    }

    /// <summary>Gram–Schmidt, twice over for the sake of rounding. It drops rows that depend on the earlier ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Block<double> Orthonormalize(Block<double> rows, int d, PhaseLimit limit)
    {
        int kept = 0;
        for (int i = 0; i < rows.Length / d && !limit.IsReached(); i++)
        {
            Span<double> row = rows.Row(i, d);
            double before = Vectors.LongDot(row, row);
            for (int j = 0; j < 2 * kept; j++)
            {
                Vectors.AddScaled(-Vectors.LongDot(rows.Row(j % kept, d), row), rows.Row(j % kept, d), row);
            }

            if (Vectors.LongDot(row, row) is var after && after > 1e-28 * before && double.IsNormal(after))
            {
                Vectors.Scale(1 / Math.Sqrt(after), row);
                row.CopyTo(rows.Row(kept++, d));
            }
        }

        return rows.Slice(0, kept * d);
    }

    /// <summary>Fits a dense metric to the draws' shadows in the basis, and keeps those of its axes that matter.</summary>
    private static Block<double> Stretches(
        Context context, Matrix<double> points, Matrix<double> sums, Matrix<double> basis, PhaseLimit limit)
    {
        // A fit leans towards the axes of its basis, and these are arbitrary, so each further one is made along those of the last.
        (int d, int kept) = (basis.Rows, 0);
        Block<double> lengths = context.Arena.Take<double>(basis.Columns), stretches = context.Arena.Take<double>(basis.Columns * (d + 1L));
        for (int fit = 0; fit < Fits && !limit.IsReached(); fit++)
        {
            basis = FitWithin(context, points, sums, basis, lengths, limit);
        }

        for (int k = 0; k < basis.Columns; k++)
        {
            if (Math.Max(lengths[k], 1 / lengths[k]) > SmallestStretch)
            {
                Span<double> row = stretches.Row(kept++, d + 1);
                row[0] = lengths[k];
                basis.Column(k).CopyTo(row[1..]);
            }
        }

        return stretches.Slice(0, kept * (d + 1));
    }

    /// <summary>Returns the directions of the fitted axes, and writes their lengths.</summary>
    private static Matrix<double> FitWithin(
        Context context, Matrix<double> points, Matrix<double> sums, Matrix<double> basis, Span<double> lengths, PhaseLimit limit)
    {
        (Arena arena, int rank) = (context.Arena, basis.Columns);
        Block<double> x = arena.Take<double>(rank * points.Columns), s = arena.Take<double>(x.Length);
        Dense.Multiply<double>(context, 1, basis.Transposed, points, 0, AsColumns(x, rank));
        Dense.Multiply<double>(context, 1, basis.Transposed, sums, 0, AsColumns(s, rank));
        Vectors.AddScaled(-1, x, s);

        Gaussian within = Gaussian.Standard(arena, rank);
        FisherPreconditioner.TryUpdate(context, new(x, s, rank), within, limit);
        SmallMatrix.OrthogonalizeRows(context, within.Axes, rank);
        for (int k = 0; k < rank; k++)
        {
            Span<double> axis = within.Axes.Row(k, rank);
            Vectors.Scale(1 / (lengths[k] = Math.Sqrt(Vectors.Dot(axis, axis))), axis);
        }

        Matrix<double> directions = Matrix<double>.Take(arena, basis.Rows, rank);
        Dense.Multiply<double>(context, 1, basis, AsColumns(within.Axes, rank), 0, directions);
        return directions;
    }
}
