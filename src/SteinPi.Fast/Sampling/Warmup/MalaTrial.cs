using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>Judges from a window of warm-up whether MALA will do.</summary>
/// <remarks>
/// Autocorrelation shows a slow coordinate, but a short window can miss the tail or the neck where the chain would be slow. The
/// scores betray those from the bulk, for they differ there too from a normal distribution's. A shelf beyond a normal bulk
/// has to be looked for.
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

    // In standard deviations. A tail that has not fallen by as many nats there holds much of the variance, and is seldom visited.
    private const double FarOut = 14;

    /// <summary>Whether the window, to which the metric has been fitted, is evidence against MALA.</summary>
    public static bool Fails(Context context, in Trace window, in Dynamics dynamics, PhaseLimit limit)
    {
        using Arena.Scope scope = context.Arena.Open();
        Metric metric = dynamics.Metric;
        double noise = Math.Sqrt((double)Lag / window.States.Count), d = metric.Dimension;
        return window.Steps >= FewestLagsInWindow * Lag
            && (Misfit(context, window.States, metric) > Math.Min(LargestMisfit / Math.Sqrt(d), LargestMeanMisfit * d)
                || !(Autocorrelation.Worst(context.Arena, window, Lag, hasSquares: true) <= LargestCorrelation + noise)
                || HasFarTail(context, dynamics, limit));
    }

    /// <summary>Looks far out both ways along each coordinate, with the others following as they do in the bulk.</summary>
    public static bool HasFarTail(Context context, in Dynamics dynamics, PhaseLimit limit)
    {
        (Metric metric, int d) = (dynamics.Metric, dynamics.Metric.Dimension);
        Span<double> point = context.Arena.Take<double>(d), move = context.Arena.Take<double>(d), score = context.Arena.Take<double>(d);
        double floor = double.NaN;
        for (int look = -1; look < 2 * d && !limit.IsReached(); look++)
        {
            point.Clear();
            point[Math.Max(look, 0) / 2] = 1;
            metric.Drift(point, move);
            Vectors.Scale(look < 0 ? 0 : (look % 2 == 0 ? FarOut : -FarOut) / Math.Sqrt(Vectors.Dot(move, move)), move);
            metric.Displace(move, point);
            Vectors.AddScaled(1, metric.Base.Mean, point);
            context.Counters.GradientEvaluations++;
            double logDensity = Vectors.IndexOfNonFinite(point) < 0 ? dynamics.Target.LogDensity(point, score) : double.NaN;
            if (logDensity > floor && double.IsFinite(logDensity))
            {
                return true;
            }

            floor = look < 0 && double.IsFinite(logDensity) ? logDensity - FarOut : floor;
        }

        return false;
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
