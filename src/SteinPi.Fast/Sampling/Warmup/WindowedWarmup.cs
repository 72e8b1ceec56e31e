using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// The default warm-up. Windows of doubling length learn the metric from all the chains together; they run on P, which is cheaper
/// than Π and needs no kernel yet. The last fifth runs on π and settles the step size.
/// </summary>
internal static class WindowedWarmup
{
    private const int ShortestWindow = 20;
    private const int MostRecordedSteps = 4000;
    private const int MostRecordedValues = 1 << 23;

    // A long trajectory under a poor metric teaches little more than a short one, so the windows' trees grow from this depth.
    private const int FirstDepth = 4;

    // A draw's row costs more to keep and post-process than a short trajectory does, so a step of NUTS takes as many as fit in this.
    private const double GradientsInStep = 32;

    // It takes more where the correlation across the lag shows that there would be over this many steps to an independent draw.
    private const double LongestMemory = 10;
    private const int Lag = 4;

    private enum Lesson
    {
        Learnt,
        CutShort,
        MalaIsSlow,
    }

    /// <summary>Returns whether it ran to its end.</summary>
    public static bool Run(ref Sampler sampler, PhaseLimit limit, string stage = "warm-up")
    {
        (SampleOptions options, Dynamics dynamics) = (sampler.Options, sampler.Dynamics);
        int steps = options.WarmupSteps(dynamics.Sampler), learning = steps - (steps + 4) / 5, done = 0;
        double rate = dynamics.IsNuts ? options.AcceptanceTarget(SamplerKind.Nuts) : SampleOptions.BestMixingAcceptance;
        int windows = 1 + Math.ILogB(Math.Max(1.0 * learning / ShortestWindow, 0.5));
        for (int window = 0; window < windows; window++)
        {
            int end = learning >> (windows - 1 - window);
            Dynamics early = dynamics with { Moves = 1, Depth = Math.Min(FirstDepth + window, dynamics.Depth) };
            var leg = new Leg(end - done, limit, new(stage, done, steps)) { TuneTo = rate };
            Lesson lesson = Learn(sampler, early, leg, judgesMala: end == learning && options.MaySwitch && !dynamics.IsNuts);
            if (lesson == Lesson.MalaIsSlow)
            {
                sampler.UseNuts();
                return Run(ref sampler, limit, "warm-up of NUTS");
            }

            if (lesson == Lesson.CutShort)
            {
                break;
            }

            done = end;
        }

        sampler.FixInvariant();
        var last = new Leg(steps - done, limit, new(stage, done, steps)) { TuneTo = options.AcceptanceTarget(dynamics.Sampler) };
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
            double memory = trace.Steps < ShortestWindow
                ? 0
                : Autocorrelation.Worst(sampler.Context.Arena, trace, Lag, hasSquares: false);
            double needed = memory < 1 ? -2 * Lag / Math.Log(memory) / LongestMemory : Dynamics.MostMoves;
            sampler.RepeatTrajectories((int)double.MaxNumber(GradientsInStep * tally.Moves / tally.Gradients, Math.Ceiling(needed)));
        }

        return trace.IsEmpty ? 0 : leg.Steps;
    }

    /// <summary>Runs a leg and records as much of its end as is worth the memory. The trace is empty if the leg was cut short.</summary>
    private static (Trace Trace, Tally Tally) Record(in Sampler sampler, in Dynamics dynamics, in Leg leg)
    {
        (Ensemble ensemble, int d) = (sampler.Ensemble, dynamics.Metric.Dimension);
        int room = Math.Clamp(MostRecordedValues / d / ensemble.Chains.Length, ShortestWindow, MostRecordedSteps);
        var trace = new Trace(sampler.Context.Arena, d, ensemble.Chains.Length, Math.Min(leg.Steps, room));
        int unrecorded = leg.Steps - trace.Steps;
        Stage later = leg.Stage with { Done = leg.Stage.Done + unrecorded };
        ensemble.Advance(dynamics, leg with { Steps = unrecorded });
        (int taken, Tally tally) = ensemble.Advance(dynamics, leg with { Steps = trace.Steps, Trace = trace, Stage = later });
        return (taken < trace.Steps ? default : trace, tally);
    }

    private static Lesson Learn(in Sampler sampler, in Dynamics dynamics, in Leg window, bool judgesMala)
    {
        (Context context, Ensemble ensemble) = (sampler.Context, sampler.Ensemble);
        using Arena.Scope scope = context.Arena.Open();
        Trace trace = Record(sampler, dynamics, window).Trace;
        if (trace.IsEmpty)
        {
            return Lesson.CutShort;
        }

        bool isRefitted = TryRefit(context, trace.States, dynamics, findsFunnels: dynamics.IsNuts, window.Limit);
        ensemble.SetStepSize(isRefitted ? dynamics.BestStepSize : ensemble.StepSize);
        if (!judgesMala || !MalaTrial.Fails(context, trace, dynamics, window.Limit) || GradientTrial.Fails(sampler, window.Limit))
        {
            return Lesson.Learnt;
        }

        TryRefit(context, trace.States, dynamics, findsFunnels: true, window.Limit);
        return Lesson.MalaIsSlow;
    }

    private static bool TryRefit(Context context, DrawsView window, in Dynamics dynamics, bool findsFunnels, PhaseLimit limit)
    {
        using Arena.Scope scope = context.Arena.Open();
        Metric metric = dynamics.Metric;
        if (findsFunnels && window.Count >= FunnelSearch.FewestDraws && !limit.IsReached())
        {
            using Arena.Scope search = context.Arena.Open();
            new FunnelSearch(context, dynamics.Target, window, limit).Fill(metric.Decentering);
        }

        if (!metric.Decentering.IsIdentity)
        {
            int d = window.Dimension;
            Block<double> positions = context.Arena.Take<double>(window.Points.Length), scores = context.Arena.Copy(window.Scores);
            for (int row = 0; row < window.Count; row++)
            {
                metric.Decentering.ToPosition(window.Point(row), positions.Row(row, d));
                metric.Decentering.PullBack(window.Point(row), scores.Row(row, d));
            }

            window = new(positions, scores, d);
        }

        return metric.IsDense
            ? FisherPreconditioner.TryUpdate(context, window, metric.Base, limit)
            : LowRankPreconditioner.TryUpdate(context, window, metric, limit);
    }
}
