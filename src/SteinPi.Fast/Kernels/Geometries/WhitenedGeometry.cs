using SteinPi.Numerics;
using SteinPi.Targets;
using SteinPi.Warnings;

namespace SteinPi.Kernels;

/// <inheritdoc cref="Geometry.Whitened"/>
internal sealed class WhitenedGeometry(double? lengthScale) : Geometry
{
    /// <summary>A covariance is singular when the other columns explain all but this part of one's variance.</summary>
    public const double SmallestPivot = 1e-13;

    internal override string Text => Settings.Write(nameof(Whitened), lengthScale is { } length ? [length] : []);

    /// <summary>The draws' mean and the Cholesky factor of their covariance, mended with a warning where it is singular.</summary>
    public static Placement FitGaussian(Context context, DrawsView draws, bool warns = true)
    {
        int d = draws.Dimension;
        Block<double> mean = Moments.Mean(context, draws.Points, d);
        Block<double> covariance = Moments.Covariance(context, draws.Points, mean);
        GiveConstantColumnsUnitVariance(warns ? context.Warnings : null, covariance, d);

        Block<double> scale = context.Arena.Copy<double>(covariance);
        if (draws.Count <= d || !SmallMatrix.TryCholesky(scale, d, SmallestPivot))
        {
            context.Warnings.AddIf(warns, Concern.SingularCovariance);
            scale.Span.Clear();
            for (int k = 0; k < d; k++)
            {
                scale[k * d + k] = Math.Sqrt(covariance[k * d + k]);
            }
        }

        return new(mean, scale, default);
    }

    internal override Placement Fit(Context context, DrawsView draws) =>
        FitGaussian(context, draws) with { Precision = Precision(context.Arena, draws.Dimension) };

    internal override Placement Fit(Context context, in Gaussian gaussian) => gaussian.IsDense
        ? new(context.Arena.Copy<double>(gaussian.Mean), gaussian.Factor(context.Arena), Precision(context.Arena, gaussian.Dimension))
        : Compact(context.Arena, context.Arena.Copy<double>(gaussian.Mean), context.Arena.Copy<double>(gaussian.Axes));

    /// <summary>Scales each column of a sampler's draws and ignores their correlations, in O(n·d).</summary>
    internal Placement FitEachColumn(Context context, DrawsView draws)
    {
        Block<double> mean = Moments.Mean(context, draws.Points, draws.Dimension);
        Block<double> scales = Moments.MeanAbsoluteDeviation(context, draws.Points, mean);
        foreach (ref double scale in scales.Span)
        {
            // A normal's standard deviation is this multiple of its mean absolute deviation.
            scale = scale > 0 ? Math.Sqrt(Math.PI / 2) * scale : 1;
        }

        return Compact(context.Arena, mean, scales);
    }

    private Placement Compact(Arena arena, Block<double> center, Block<double> scales)
    {
        Block<double> precision = arena.Take<double>(center.Length);
        precision.Span.Fill(Precision(center.Length));
        return new(center, scales, precision);
    }

    private Block<double> Precision(Arena arena, int d) => SmallMatrix.Diagonal(arena, d, Precision(d));

    private double Precision(int d) => 1 / (lengthScale * lengthScale ?? 2.0 * d);

    private static void GiveConstantColumnsUnitVariance(WarningLog? warnings, Block<double> covariance, int d)
    {
        for (int k = 0; k < d; k++)
        {
            ref double variance = ref covariance[k * d + k];
            if (!double.IsFinite(variance))
            {
                throw new ArgumentException($"The variance of column {k} (counting from 0) overflows. Rescale it.");
            }

            if (variance == 0)
            {
                variance = 1;
                warnings?.AddForCoordinate(Concern.ConstantColumns, k);
            }
        }
    }
}
