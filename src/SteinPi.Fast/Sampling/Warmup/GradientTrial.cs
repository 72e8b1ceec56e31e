using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// Compares the score with differences of log p where the chains stand. Under a wrong score no step is short enough for NUTS, which
/// would then spend hours on what MALA does, still exactly, in moments.
/// </summary>
internal static class GradientTrial
{
    private const int Probes = 7;

    // In nats for a move of one standard deviation in every direction, and as a part of the slope.
    private const double LargestError = 0.1;
    private const double LargestRelativeError = 1e-3;

    /// <summary>Whether most probes disagree at both a long difference, which survives noise, and a short one.</summary>
    public static bool Fails(in Sampler sampler, PhaseLimit limit)
    {
        (Context context, Target target, Metric metric) = (sampler.Context, sampler.Dynamics.Target, sampler.Dynamics.Metric);
        using Arena.Scope scope = context.Arena.Open();
        int d = metric.Dimension, failures = 0;
        Block<double> direction = context.Arena.Take<double>(d);
        var search = new LineSearch(target, limit, context.Arena.Take<double>(d), context.Arena.Take<double>(d));
        var random = new RandomStream(seed: 0, stream: 0);
        for (int probe = 0; probe < Probes; probe++)
        {
            Block<double> point = sampler.Ensemble.Chains[probe % sampler.Ensemble.Chains.Length].Current.Point;
            random.FillNormal(search.Point);
            metric.Displace(search.Point, direction);
            failures += Disagrees(point, 1e-2) && Disagrees(point, 1e-5) ? 1 : 0;
        }

        context.Counters.GradientEvaluations += search.Evaluations;
        return failures > Probes / 2;

        bool Disagrees(Block<double> point, double length)
        {
            (double rise, double slope) = (0, 0);
            for (int side = -1; side <= 1 && !limit.IsReached(); side += 2)
            {
                search.Evaluate(point, side * length, direction);
                (rise, slope) = (rise + side * search.LogDensity / (2 * length), slope + Vectors.Dot(search.Score, direction) / 2);
            }

            return double.IsFinite(rise) && Math.Abs(rise - slope) > LargestError + LargestRelativeError * Math.Abs(slope);
        }
    }
}
