using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>The paper's Algorithm 4, with the settings behind its Table 1.</summary>
internal static class PublishedWarmup
{
    public const double FirstStepSize = 0.1;
    public const int Epochs = 9;
    public const int EpochLength = 1000;

    private const double Memory = 0.3;

    /// <summary>Returns whether it ran to its end.</summary>
    public static bool Run(ref Sampler sampler, PhaseLimit limit)
    {
        sampler.FixInvariant();
        (Context context, Ensemble ensemble, Gaussian approximation) = (sampler.Context, sampler.Ensemble, sampler.Dynamics.Metric.Base);
        int steps = sampler.Settings.Mala.Warmup;
        for (int done = 0; done < steps; done += EpochLength)
        {
            using Arena.Scope scope = context.Arena.Open();
            var epoch = new Trace(context.Arena, approximation.Dimension, ensemble.Chains.Length, Math.Min(EpochLength, steps - done));
            (int taken, Tally tally) = ensemble.Advance(
                sampler.Dynamics, new(epoch.Steps, limit, new("warm-up", done, steps)) { Trace = epoch });
            if (taken < epoch.Steps)
            {
                return false;
            }

            ensemble.SetStepSize(ensemble.StepSize * Math.Exp(tally.AcceptanceRate - sampler.Settings.Mala.Acceptance));
            Blend(context, epoch.States, approximation);
        }

        return true;
    }

    /// <summary>C ← 0.3·C + 0.7·cov(x)</summary>
    private static void Blend(Context context, DrawsView epoch, Gaussian gaussian)
    {
        Block<double> mean = Moments.Mean(context, epoch.Points, epoch.Dimension), covariance = gaussian.Covariance(context.Arena);
        Vectors.Scale(Memory, covariance);
        Vectors.AddScaled(1 - Memory, Moments.Covariance(context, epoch.Points, mean), covariance);
        if (SmallMatrix.TryCholesky(covariance, epoch.Dimension))
        {
            Gaussian.FromFactor(context.Arena, mean, covariance).CopyTo(gaussian);
        }
    }
}
