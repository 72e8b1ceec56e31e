using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi;

public sealed partial class Workspace
{
    private static readonly SteinOptions s_defaults = new();

    /// <summary>The kernel Stein discrepancy of equally weighted draws, in O(n²·d) time and O(n·d) memory.</summary>
    /// <param name="draws">Points and scores.</param>
    /// <param name="options">The kernel, its geometry and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">A value is not finite, or the geometry cannot be fitted to the draws.</exception>
    public double Discrepancy(DrawsView draws, SteinOptions? options = null, CancellationToken cancellationToken = default) =>
        MeasureDiscrepancy(draws, default, options ?? s_defaults, cancellationToken);

    /// <summary>The kernel Stein discrepancy of weighted draws. The geometry is fitted to all of them, whatever their weights.</summary>
    /// <param name="draws">Points and scores.</param>
    /// <param name="weights">One for each draw, none negative. They are divided by their sum.</param>
    /// <param name="options">The kernel, its geometry and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">A value is not finite, a weight is negative, or the geometry cannot be fitted.</exception>
    public double WeightedDiscrepancy(
        DrawsView draws, ReadOnlySpan<double> weights, SteinOptions? options = null, CancellationToken cancellationToken = default)
    {
        Require.Length(weights, draws.Count);
        Require.Weights(weights);
        return MeasureDiscrepancy(draws, weights, options ?? s_defaults, cancellationToken);
    }

    /// <summary>The discrepancy of the first draw, of the first two, and so on, under the geometry of them all.</summary>
    /// <param name="draws">Points and scores.</param>
    /// <param name="ksd">Receives one value for each draw.</param>
    /// <param name="options">The kernel, its geometry and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    public void CumulativeDiscrepancy(
        DrawsView draws, Span<double> ksd, SteinOptions? options = null, CancellationToken cancellationToken = default)
    {
        Require.Length(ksd, draws.Count);
        using Call call = Enter("discrepancy", options ??= s_defaults, cancellationToken);
        Kernels.Discrepancy.Cumulative(Context, PackedDraws.PackEveryRow(Context, draws, options), ksd);
    }

    /// <summary>
    /// Tests whether the draws come from the distribution that their scores describe, by a wild bootstrap of the discrepancy over blocks
    /// of consecutive draws. It takes as long as <see cref="Discrepancy"/>.
    /// </summary>
    /// <param name="draws">At least 16 points and scores, in the order that they were drawn, one chain after another.</param>
    /// <param name="options">The kernel, its geometry and the threads.</param>
    /// <param name="seed">The same seed gives the same p-value, with any number of threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">There are too few draws, a value is not finite, or the geometry cannot be fitted.</exception>
    public FitTest TestFit(DrawsView draws, SteinOptions? options = null, long seed = 0, CancellationToken cancellationToken = default)
    {
        using Call call = Enter("test", options ??= s_defaults, cancellationToken);
        return WildBootstrap.Test(Context, draws, options, seed);
    }

    internal void Gram(DrawsView draws, Span<double> gram, SteinOptions? options, CancellationToken cancellationToken)
    {
        Require.Length(gram, (long)draws.Count * draws.Count);
        using Call call = Enter("gram", options ??= s_defaults, cancellationToken);
        GramMatrix.Fill(Context, PackedDraws.PackEveryRow(Context, draws, options), gram);
    }

    internal double Diagonal(Target target, ReadOnlySpan<double> point, Span<double> gradient, SteinKernel kernel, FittedGeometry geometry)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(geometry);
        int d = geometry.Dimension;
        Require.Length(point, target.Dimension);
        Require.Length(point, d);
        Require.Length(gradient, d);
        using Call call = Enter("diagonal", s_defaults, default);
        Arena arena = Context.Arena;
        Block<double> score = arena.Take<double>(d), direction = arena.Take<double>(d), product = arena.Take<double>(d);
        if (!double.IsFinite(target.LogDensity(point, score)) || Vectors.IndexOfNonFinite(score) >= 0)
        {
            throw new ArgumentException("The target's log density or score is not finite at this point.", nameof(point));
        }

        var frame = new Frame(Context, kernel, geometry.CopyTo(arena));
        double diagonal = new KernelDiagonal(arena, frame).Evaluate(point, score, gradient, direction);
        new HessianProduct(arena, target, frame.PositionMap).Multiply(point, score, direction, product);
        Vectors.AddScaled(1, product, gradient);
        Require.Finite(gradient, 1, "The gradient of k(x, x)");
        return diagonal;
    }

    internal FittedGeometry FitGeometry(DrawsView draws, SteinOptions? options, CancellationToken cancellationToken)
    {
        using Call call = Enter("geometry", options ??= s_defaults, cancellationToken);
        return PackedDraws.Fit(Context, draws, options).ToGeometry();
    }

    internal int CountDistinct(DrawsView draws)
    {
        using Call call = Enter("distinct", new() { Threads = 1 }, default);
        return DistinctRows.Find(Context, draws).Count;
    }

    private double MeasureDiscrepancy(
        DrawsView draws, ReadOnlySpan<double> weights, SteinOptions options, CancellationToken cancellationToken)
    {
        using Call call = Enter("discrepancy", options, cancellationToken);
        PackedDraws packed = PackedDraws.Create(Context, draws, options);
        return Kernels.Discrepancy.Weighted(Context, packed.Points, packed.Rows.Merge(Context.Arena, weights));
    }
}
