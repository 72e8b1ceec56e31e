using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>Draws after their one trip: checked, merged, mapped and tiled. Point i of the set is state i of the rows.</summary>
internal readonly record struct PackedDraws(Placement Placement, DistinctRows Rows, PointSet Points)
{
    /// <summary>Fits the options' geometry to the draws and packs their distinct states.</summary>
    public static PackedDraws Create(Context context, DrawsView draws, SteinOptions options) =>
        Create(context, draws, options, Fit(context, draws, options));

    /// <summary>Packs the distinct states of finite draws under a geometry that is already fitted.</summary>
    public static PackedDraws Create(Context context, DrawsView draws, SteinOptions options, Placement placement)
    {
        DistinctRows rows = DistinctRows.Find(context, draws);
        return new(placement, rows, Pack(context, draws, options, placement, rows.FirstRows));
    }

    /// <summary>Packs every row, repeats included.</summary>
    public static PointSet PackEveryRow(Context context, DrawsView draws, SteinOptions options) =>
        Pack(context, draws, options, Fit(context, draws, options), default);

    /// <summary>Checks that the draws are finite, and fits the options' geometry to them.</summary>
    public static Placement Fit(Context context, DrawsView draws, SteinOptions options)
    {
        Check(context, draws);
        return options.Geometry.Fit(context, draws);
    }

    public static void Check(Context context, DrawsView draws)
    {
        if (draws.Count == 0)
        {
            throw new ArgumentException("There are no draws.", nameof(draws));
        }

        Require.Finite(draws.Points, draws.Dimension, "points");
        context.ThrowIfCancelled();
        Require.Finite(draws.Scores, draws.Dimension, "scores");
        Require.Finite(draws.LogDensities, 1, "logDensities");
    }

    /// <summary>Packs the given rows of finite draws, or all if there are none.</summary>
    public static PointSet Pack(Context context, DrawsView draws, SteinOptions options, Placement placement, ReadOnlySpan<int> rows)
    {
        var frame = new Frame(context, options.Kernel, placement);
        if (options.GradientFree is { } gradientFree)
        {
            ProxyScores proxy = ProxyScores.Evaluate(context, draws, gradientFree);
            return Packer.Pack(context, frame, new(draws.Points, proxy.Scores, draws.Dimension), rows, proxy.Scales);
        }

        return draws.Scores.IsEmpty
            ? throw new ArgumentException("The draws have no scores. Give them, or set GradientFree and give log densities.", nameof(draws))
            : Packer.Pack(context, frame, draws, rows);
    }
}
