using SteinPi.Numerics;
using SteinPi.Targets;
using SteinPi.Warnings;

namespace SteinPi.Kernels;

/// <inheritdoc cref="Geometry.Hessian"/>
internal sealed class HessianGeometry(Target target) : Geometry
{
    private const double Tolerance = 1e-16;

    internal override Placement Fit(Context context, DrawsView draws)
    {
        RequireDimension(draws.Dimension);
        Placement moments = WhitenedGeometry.FitGaussian(context, draws);
        Gaussian start = Gaussian.FromFactor(context.Arena, moments.Center, moments.Scale);

        // The mean may lie between modes, or outside the support.
        draws.Point(IndexOfLargest(draws.LogDensities, draws.Count - 1)).CopyTo(start.Mean);
        return Climb(context, start, moments.Center, moments.Scale);
    }

    internal override Placement Fit(Context context, in Gaussian gaussian)
    {
        RequireDimension(gaussian.Dimension);
        Block<double> factor = gaussian.Factor(context.Arena);
        return Climb(context, Gaussian.FromFactor(context.Arena, gaussian.Mean, factor), context.Arena.Copy<double>(gaussian.Mean), factor);
    }

    private static int IndexOfLargest(ReadOnlySpan<double> values, int fallback)
    {
        int best = fallback;
        for (int i = 0; i < values.Length; i++)
        {
            best = values[i] > values[best] ? i : best;
        }

        return best;
    }

    private Placement Climb(Context context, Gaussian start, Block<double> mean, Block<double> factor)
    {
        int d = start.Dimension;
        Block<double> scratch = context.Arena.Take<double>(ModeFinder.ScratchLength(d));
        var finder = new ModeFinder(target, new PhaseLimit(context, TimeSpan.Zero), Tolerance, start, scratch);
        while (finder.Step())
        {
        }

        context.Counters.GradientEvaluations += finder.Evaluations;
        if (finder.IsAtMode)
        {
            (mean, factor) = (finder.Current.Mean, finder.Current.Factor(context.Arena));
        }
        else
        {
            context.Warnings.Add(Concern.NoMode);
        }

        return new(mean, SmallMatrix.Diagonal(context.Arena, d, 1), SmallMatrix.InvertFactored(context.Arena, factor, d));
    }

    private void RequireDimension(int dimension)
    {
        if (dimension != target.Dimension)
        {
            throw new ArgumentException($"The geometry's target has dimension {target.Dimension} but the draws have {dimension}.");
        }
    }
}
