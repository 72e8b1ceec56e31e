using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>Tells an improper posterior from a wide one, once the chains have begun to run away.</summary>
internal static class Confinement
{
    // A coordinate is suspect when one window's draws of it reach this many times as far as any had before.
    private const double Runaway = 5;

    // No proper posterior in use is this wide, and along a ridge rounding would soon hide the rest.
    private const double Boundless = 1e13;

    private const double Stride = 30;

    /// <summary>A coordinate along which the mass does not run out, or −1.</summary>
    /// <param name="context">Counts the gradients.</param>
    /// <param name="window">The latest draws, to which the metric has been fitted.</param>
    /// <param name="dynamics">The target and the metric.</param>
    /// <param name="reaches">How far from 0 each coordinate has been, or 1. It is brought up to date.</param>
    public static int FindUnconfined(Context context, DrawsView window, in Dynamics dynamics, Span<double> reaches)
    {
        using Arena.Scope scope = context.Arena.Open();
        (int d, int suspect, int farthest, double growth) = (window.Dimension, -1, 0, Runaway);
        Span<double> before = context.Arena.Copy<double>(reaches);
        for (int row = 0; row < window.Count; row++)
        {
            ReadOnlySpan<double> point = window.Point(row);
            for (int k = 0; k < d; k++)
            {
                reaches[k] = double.MaxNative(reaches[k], Math.Abs(point[k]));
                if (reaches[k] > growth * before[k])
                {
                    (suspect, farthest, growth) = (k, row, reaches[k] / before[k]);
                }
            }
        }

        if (suspect < 0)
        {
            return -1;
        }

        // Outwards along its own axis, and then with the others following as they do in the draws.
        Span<double> axis = context.Arena.TakeZeroed<double>(d), move = context.Arena.Take<double>(d), ridge =
            context.Arena.Take<double>(d);
        axis[suspect] = window.Point(farthest)[suspect];
        dynamics.Metric.Drift(axis, move);
        dynamics.Metric.Displace(move, ridge);
        Vectors.Scale(axis[suspect] / ridge[suspect], ridge);
        return NeverFalls(context, dynamics.Target, window.Point(farthest), window.LogDensities[farthest], axis, reaches[suspect])
            || NeverFalls(context, dynamics.Target, window.Point(farthest), window.LogDensities[farthest], ridge, reaches[suspect])
                ? suspect : -1;
    }

    /// <summary>
    /// A density that falls more slowly than 1/x has no finite integral. The search ends at the first sign that it does fall.
    /// </summary>
    private static bool NeverFalls(
        Context context, Target target, ReadOnlySpan<double> from, double logDensity, ReadOnlySpan<double> move, double reach)
    {
        Span<double> point = context.Arena.Take<double>(from.Length), score = context.Arena.Take<double>(from.Length);
        for (double factor = Stride; ; factor *= Stride)
        {
            from.CopyTo(point);
            Vectors.AddScaled(factor, move, point);
            context.Counters.GradientEvaluations++;
            if (Vectors.IndexOfNonFinite(point) >= 0 || !(target.LogDensity(point, score) > logDensity - Math.Log(factor)))
            {
                return false;
            }

            if (factor * reach > Boundless && factor > Stride)
            {
                return true;
            }
        }
    }
}
