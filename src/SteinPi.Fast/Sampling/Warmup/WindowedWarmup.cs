using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// The default warm-up. Windows of doubling length learn the metric from all the chains together; they run on P, which is cheaper
/// than Π and needs no kernel yet. The last fifth runs on π and settles the step size.
/// </summary>
internal static class WindowedWarmup
{
    public const int ShortestWindow = 20;

    // Many chains fill a window in fewer steps, but each must still have time to move.
    private const int DrawsInFirstWindow = 80, FewestSteps = 5;
    private const int MostRecordedSteps = 4000;
    private const int MostRecordedValues = 1 << 23;

    // A long trajectory under a poor metric teaches little more than a short one, so the windows' trees grow from this depth.
    private const int FirstDepth = 4;

    // A step of NUTS takes more trajectories where the correlation across the lag shows that there would be over this many steps to an
    // independent draw. Warm-up alone is too short to justify many.
    private const double LongestMemory = 10;
    private const int Lag = 4, MostMoves = 4;

    private enum Lesson
    {
        Learnt,
        CutShort,
        MalaIsSlow,
        Improper,
    }

    /// <summary>Returns whether the time allowed all that it wanted to do.</summary>
    public static bool Run(ref Sampler sampler, PhaseLimit limit, string stage = "warm-up")
    {
        (ChainSettings.Tuning tuning, Dynamics dynamics) = (sampler.Settings.For(sampler.Dynamics.Sampler), sampler.Dynamics);
        int steps = tuning.Warmup, learning = steps - ((steps + 4) / 5), done = 0;
        int shortest = Math.Clamp(DrawsInFirstWindow / sampler.Settings.Chains, FewestSteps, ShortestWindow);
        int windows = 1 + Math.ILogB(Math.Max(1.0 * learning / shortest, 0.5));
        Span<double> reaches = sampler.Context.Arena.Copy<double>(sampler.Ensemble.Chains[0].Current.Point);
        foreach (ref double reach in reaches)
        {
            reach = 1 + Math.Abs(reach);
        }

        for (int window = 0; window < windows; window++)
        {
            int end = learning >> (windows - 1 - window);
            Dynamics early = dynamics with { Moves = 1, Depth = Math.Min(FirstDepth + window, dynamics.Depth) };
            var leg = new Leg(
                end - done, limit, new(stage, done, steps))
            { TuneTo = dynamics.IsNuts ? tuning.Acceptance : Mala.BestAcceptance };
            Lesson lesson =
                Learn(ref sampler, early, leg, reaches, judgesMala: end == learning && sampler.Settings.MaySwitch && !dynamics.IsNuts);
            if (lesson == Lesson.MalaIsSlow)
            {
                sampler.Use(SamplerKind.Nuts, Reasons.MalaWasSlow);
                return Run(ref sampler, limit, "warm-up of NUTS");
            }

            if (lesson == Lesson.Improper)
            {
                return true;
            }

            if (lesson == Lesson.CutShort)
            {
                break;
            }

            done = end;
        }

        sampler.FixInvariant();
        var last = new Leg(steps - done, limit, new(stage, done, steps)) { TuneTo = tuning.Acceptance };
        done += dynamics.IsNuts ? SettleNuts(ref sampler, last) : sampler.Ensemble.Advance(sampler.Dynamics, last).Steps;
        sampler.Ensemble.SetStepSize(sampler.Ensemble.StepSize);
        return done == steps;
    }

    /// <summary>Runs the last leg, decides from it how many trajectories make a step, and returns how many steps it took.</summary>
    private static int SettleNuts(ref Sampler sampler, in Leg leg)
    {
        using Arena.Scope scope = sampler.Context.Arena.Open();
        (Trace trace, Tally tally) = Record(sampler, sampler.Dynamics with { Moves = 1 }, leg);
        if (!trace.IsEmpty)
        {
            double memory = trace.Steps < ShortestWindow ? 0 : Autocorrelation.Worst(sampler.Context.Arena, trace, Lag, hasSquares: false);
            double needed = memory < 1 ? -2 * Lag / Math.Log(memory) / LongestMemory : MostMoves;
            double affordable = sampler.Settings.GradientsInStep * tally.Moves / tally.Gradients;
            sampler.RepeatTrajectories((int)Math.Min(double.MaxNumber(affordable, Math.Ceiling(needed)), MostMoves));
        }

        return trace.IsEmpty ? 0 : leg.Steps;
    }

    /// <summary>Runs a leg and records as much of its end as is worth the memory. The trace is empty if the leg was cut short.</summary>
    private static (Trace Trace, Tally Tally) Record(in Sampler sampler, in Dynamics dynamics, in Leg leg)
    {
        (Ensemble ensemble, int d) = (sampler.Ensemble, dynamics.Metric.Dimension);
        long rows = Math.Min(MostRecordedValues / d, sampler.Settings.MostRows / 2);
        int room = (int)Math.Clamp(
            rows / ensemble.Chains.Length, ensemble.Chains.Length < DrawsInFirstWindow ? ShortestWindow : 1, MostRecordedSteps);
        var trace = new Trace(sampler.Context.Arena, d, ensemble.Chains.Length, Math.Min(leg.Steps, room));
        int unrecorded = leg.Steps - trace.Steps;
        Stage later = leg.Stage with { Done = leg.Stage.Done + unrecorded };
        ensemble.Advance(dynamics, leg with { Steps = unrecorded });
        (int taken, Tally tally) = ensemble.Advance(dynamics, leg with { Steps = trace.Steps, Trace = trace, Stage = later });
        return (taken < trace.Steps ? default : trace, tally);
    }

    private static Lesson Learn(ref Sampler sampler, in Dynamics dynamics, in Leg window, Span<double> reaches, bool judgesMala)
    {
        (Context context, Ensemble ensemble) = (sampler.Context, sampler.Ensemble);
        using Arena.Scope scope = context.Arena.Open();
        Trace trace = Record(sampler, dynamics, window).Trace;
        if (trace.IsEmpty)
        {
            return Lesson.CutShort;
        }

        bool isRefitted = Refit.Try(context, trace.States, dynamics, findsFunnels: dynamics.IsNuts, window.Limit);
        ensemble.SetStepSize(isRefitted ? dynamics.BestStepSize : ensemble.StepSize);
        if (Confinement.FindUnconfined(context, trace.States, dynamics, reaches) is >= 0 and var unconfined)
        {
            sampler.GiveUp(unconfined);
            return Lesson.Improper;
        }

        if (!judgesMala || !MalaTrial.Fails(context, trace, dynamics, window.Limit))
        {
            return Lesson.Learnt;
        }

        if (GradientTrial.Fails(sampler, window.Limit))
        {
            sampler.Findings |= Reasons.WrongGradient;
            return Lesson.Learnt;
        }

        Refit.Try(context, trace.States, dynamics, findsFunnels: true, window.Limit);
        return Lesson.MalaIsSlow;
    }
}
