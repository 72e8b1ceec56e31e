using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>Judges from a window of warm-up whether MALA will do.</summary>
/// <remarks>
/// Autocorrelation shows a slow coordinate, but a short window can miss the tail or the neck where the chain would be slow. The
/// scores betray those from the bulk, for they differ there too from a normal distribution's.
/// </remarks>
internal static class MalaTrial
{
    private const int Lag = 10;
    private const int FewestLagsInWindow = 4;

    // About one independent draw in 30 steps.
    private const double LargestCorrelation = 0.5;

    // Over √d: in few dimensions the estimator can fit what is not normal, and in many only more independent draws help.
    private const double LargestMisfit = 8;

    // For each coordinate, on average. More is a long tail beside a wall, or a bend, where no one step size suits.
    private const double LargestMeanMisfit = 0.5;

    /// <summary>Whether the window, to which the metric has been fitted, is evidence against MALA.</summary>
    public static bool Fails(Context context, in Trace window, in Metric metric)
    {
        using Arena.Scope scope = context.Arena.Open();
        double noise = Math.Sqrt((double)Lag / window.States.Count), d = metric.Dimension;
        return window.Steps >= FewestLagsInWindow * Lag
            && (Misfit(context, window.States, metric) > Math.Min(LargestMisfit / Math.Sqrt(d), LargestMeanMisfit * d)
                || !(Autocorrelation.Worst(context.Arena, window, Lag) <= LargestCorrelation + noise));
    }

    /// <summary>The parts of the coordinates' variances that x − mean = −C·(s − its mean) leaves unexplained, summed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Misfit(Context context, DrawsView draws, in Metric metric)
    {
        int d = draws.Dimension;
        Span<double> mean = Moments.Mean(context, draws.Points, d), meanScore = Moments.Mean(context, draws.Scores, d);
        Span<double> pull = context.Arena.Take<double>(d), drift = context.Arena.Take<double>(d);
        Span<double> unexplained = context.Arena.TakeZeroed<double>(d), total = context.Arena.TakeZeroed<double>(d);
        for (int row = 0; row < draws.Count; row++)
        {
            ReadOnlySpan<double> point = draws.Point(row);
            Vectors.Subtract(draws.Score(row), meanScore, pull);
            metric.Drift(pull, drift);
            metric.Displace(drift, pull);
            for (int k = 0; k < d; k++)
            {
                double deviation = point[k] - mean[k], residual = deviation + pull[k];
                (unexplained[k], total[k]) = (unexplained[k] + residual * residual, total[k] + deviation * deviation);
            }
        }

        double sum = 0;
        for (int k = 0; k < d; k++)
        {
            sum += unexplained[k] / total[k];
        }

        return sum;
    }
}
