using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Sampling;
using SteinPi.Targets;
using static SteinPi.Inference.Thresholds;

namespace SteinPi.Inference;

/// <summary>
/// The evidence, from Meng and Wong's bridge between a posterior's draws and a t that is fitted to them. The t's draws cost one gradient
/// each, in lanes, so it takes many. Where the two overlap too little, it tempers from the one to the other.
/// </summary>
internal static class Bridge
{
    private const int RowsAtOnce = 2048, RowsInFit = 1 << 14, Iterations = 12;

    // Chains' draws are worth about this part of their number. It sets only the bridge's efficiency.
    private const double Worth = 0.25;

    public static Estimate Run(Context context, Target target, in Evidence posterior, long seed)
    {
        (Arena arena, int d, var random) = (context.Arena, target.Dimension, new RandomStream(seed, long.MinValue + 64));
        Batches own = posterior.Batch(context).Thin(arena, RowsInFit);
        Mixture reference = Fit(context, posterior.Draws, own, ref random);
        Span<double> ownRatios = arena.Take<double>(own.Rows.Length), fresh = arena.Take<double>(MostBridgeDraws);
        for (int i = 0; i < ownRatios.Length; i++)
        {
            ownRatios[i] = posterior.Draws.LogDensities[own.Rows[i]] - reference.LogDensity(posterior.Draws.Point(own.Rows[i]), []);
        }

        Estimate estimate = Estimate.Unknown;
        for (int count = 0; count < MostBridgeDraws && !(estimate.StandardError < WantedEvidenceError);)
        {
            for (int goal = Math.Max(2 * count, 8 * RowsAtOnce); count < goal; count += RowsAtOnce)
            {
                using Arena.Scope scope = arena.Open();
                Population.Draw(context, target, reference, 1, RowsAtOnce, ref random).LogRatios.Span.CopyTo(fresh[count..]);
            }

            // The t was fitted to the posterior's draws, which makes the two look closer than they are. Only its own draws are fair.
            Span<double> weights = arena.Take<double>(count);
            LogWeights.Normalize(fresh[..count], weights);
            if (LogWeights.EffectiveCount(weights) < LeastOverlap * count)
            {
                return Temper(context, target, reference, ref random);
            }

            estimate = Solve(own, ownRatios, fresh[..count]);
        }

        return estimate;
    }

    private static Mixture Fit(Context context, DrawsView draws, in Batches rows, ref RandomStream random)
    {
        (Arena arena, int d) = (context.Arena, draws.Dimension);
        Span<int> picks = arena.Take<int>(rows.Rows.Length);
        Block<double> points = arena.Take<double>((long)picks.Length * d);
        Resampling.Pick(rows.Weights, picks, ref random);
        for (int i = 0; i < picks.Length; i++)
        {
            draws.Point(rows.Rows[picks[i]]).CopyTo(points.Row(i, d));
        }

        Placement moments = WhitenedGeometry.FitGaussian(context, new(points, default, d), warns: false);
        var reference = new Mixture(arena, d, 1, ModeDegrees + (4 * d));
        reference.Add(Gaussian.FromFactor(arena, moments.Center, moments.Scale));
        reference.Normalize();
        return reference;
    }

    private static Estimate Solve(in Batches own, ReadOnlySpan<double> ownRatios, ReadOnlySpan<double> fresh)
    {
        double odds = Worth * ownRatios.Length / fresh.Length, log = Vectors.Dot(own.Weights, ownRatios), variance = 0;
        for (int iteration = 0, settled = 0; iteration < Iterations && settled < 1; iteration++)
        {
            (double above, double squares, double below, double spread) = (0, 0, 0, 0);
            foreach (double ratio in fresh)
            {
                double term = 1 / (odds + Math.Exp(log - ratio));
                (above, squares) = (above + (term / fresh.Length), squares + (term * term / fresh.Length));
            }

            for (int i = 0; i < ownRatios.Length; i++)
            {
                below += own.Weights[i] / (1 + (odds * Math.Exp(ownRatios[i] - log)));
            }

            for (int batch = 0; batch < own.Count; batch++)
            {
                double sway = 0;
                for (int i = own.Start(batch); i < own.Start(batch + 1); i++)
                {
                    sway += own.Weights[i] * ((1 / (1 + (odds * Math.Exp(ownRatios[i] - log))) / below) - 1);
                }

                spread += sway * sway;
            }

            variance = (((squares / (above * above)) - 1) / fresh.Length) + spread;
            (log, settled) = (log + Math.Log(above / below), Math.Pow(Math.Log(above / below), 2) < 1e-4 * variance ? 1 : 0);
        }

        return new(log, Math.Sqrt(variance));
    }

    private static Estimate Temper(Context context, Target target, in Mixture reference, ref RandomStream random)
    {
        Estimate estimate = Estimate.Unknown;
        long start = context.Counters.GradientEvaluations;
        for (int chains = FewestTemperedRows / Groups / TemperedSteps; !(estimate.StandardError < TemperedEvidenceError);)
        {
            using Arena.Scope scope = context.Arena.Open();
            long before = context.Counters.GradientEvaluations;
            Annealed annealed =
                Annealing.Run(context, target, reference, new(Groups, chains, TemperedSteps), ref random, new(context, default));
            estimate = annealed.IsWhole ? annealed.LogEvidence : annealed.LogEvidence with { StandardError = double.PositiveInfinity };
            double room = (double)(MostEvidenceGradients - (context.Counters.GradientEvaluations - start))
                / (context.Counters.GradientEvaluations - before);
            double growth = Math.Min(Plan.Growth(estimate.StandardError / TemperedEvidenceError), room);
            if (growth < LeastGrowth)
            {
                break;
            }

            chains = (int)(growth * chains);
        }

        return estimate;
    }
}
