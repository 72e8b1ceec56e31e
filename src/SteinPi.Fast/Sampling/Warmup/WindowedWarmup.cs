using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// The default warm-up. Windows of doubling length learn the preconditioner from all the chains together; they run on P, which is
/// cheaper than Π and needs no kernel yet. The last fifth runs on π and settles the step size.
/// </summary>
internal static class WindowedWarmup
{
    private const int ShortestWindow = 20;
    private const int MostRecordedSteps = 4000;

    /// <summary>The best step size for a standard normal target (Roberts and Rosenthal 1998).</summary>
    public static double FirstStepSize(int d) => 1.65 * Math.Pow(d, -1.0 / 6);

    /// <summary>Returns whether it ran to its end.</summary>
    public static bool Run(ref Sampler sampler, int steps, PhaseLimit limit)
    {
        int learning = steps - (steps + 4) / 5, done = 0;
        for (int halvings = Math.ILogB(Math.Max(1.0 * learning / ShortestWindow, 0.5)); halvings >= 0; halvings--)
        {
            int end = learning >> halvings;
            if (!Learn(sampler, new(end - done, limit, new("warm-up", done, steps)) { TuneTo = SampleOptions.BestMixingAcceptance }))
            {
                break;
            }

            done = end;
        }

        sampler.FixInvariant();
        var last = new Leg(steps - done, limit, new("warm-up", done, steps)) { TuneTo = sampler.Options.AcceptanceTarget };
        done += sampler.Ensemble.Advance(sampler.Dynamics, last).Steps;
        sampler.Ensemble.SetStepSize(sampler.Ensemble.StepSize);
        return done == steps;
    }

    private static bool Learn(in Sampler sampler, in Leg window)
    {
        (Context context, Ensemble ensemble, int d) = (sampler.Context, sampler.Ensemble, sampler.Approximation.Dimension);
        using Arena.Scope scope = context.Arena.Open();
        var trace = new Trace(context.Arena, d, ensemble.Chains.Length, Math.Min(window.Steps, MostRecordedSteps));
        int unrecorded = window.Steps - trace.Steps;
        Stage later = window.Stage with { Done = window.Stage.Done + unrecorded };
        ensemble.Advance(sampler.Dynamics, window with { Steps = unrecorded });
        if (ensemble.Advance(sampler.Dynamics, window with { Steps = trace.Steps, Trace = trace, Stage = later }).Steps < trace.Steps)
        {
            return false;
        }

        ensemble.SetStepSize(
            FisherPreconditioner.TryUpdate(context, trace.States, sampler.Approximation) ? FirstStepSize(d) : ensemble.StepSize);
        return true;
    }
}
