using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Sampling;
using static SteinPi.Inference.Thresholds;

namespace SteinPi.Inference;

// Chains: warm up, draw, mend what is in doubt, and go on to the precision that was asked for.
internal readonly ref partial struct Fitter
{
    // Quick goes on for as long as it is in doubt, but doubt that so many draws do not lift is there to stay.
    private const int LongestDoubt = 1 << 14;

    private Fit Sample(ref Sampler sampler)
    {
        sampler.WarmUp();
        if (_plan.Streams && (sampler.Findings & Reasons.Improper) == 0)
        {
            (Trace subsample, Placement placement, Selection picks) = StreamedRun.Thin(ref sampler, _plan);
            return Estimate(Describe(sampler, subsample) with { Streamed = (placement, picks) });
        }

        Fit fit = Estimate(Draw(ref sampler), sampler.Settings.InSuperchain);
        int remedies = 0;
        while (remedies++ < MostRemedies && TryMend(ref sampler, fit) is { } mended)
        {
            fit = mended;
        }

        return Lengthen(ref sampler, fit);
    }

    private Fit Draw(ref Sampler sampler)
    {
        int steps = (sampler.Findings & Reasons.Improper) != 0 ? Math.Min(_plan.Draws, ImproperDraws) : _plan.Draws;
        Trace trace = sampler.Draw(sampler.MakeTrace(steps, _plan.KeepsRejected), steps);
        return trace.IsEmpty ? throw StartErrors.NoDraws(_context.IsInterrupted) : Describe(sampler, trace);
    }

    private static Fit Describe(in Sampler sampler, in Trace trace) => new()
    {
        Trace = trace,
        Sampler = sampler.Dynamics.Sampler,
        Invariant = sampler.Dynamics.Invariant,
        Steps = sampler.Steps,
        Tally = sampler.Tally,
        RelativeStep = sampler.Ensemble.StepSize / sampler.Dynamics.BestStepSize,
        Groups = sampler.Settings.InSuperchain > 1 ? Superchains : 0,
        Findings = sampler.Findings,
        Unconfined = sampler.Unconfined,
    };

    /// <summary>Draws again in a better way, if the draws are in doubt and there is one. The chains go on from where they are.</summary>
    private Fit? TryMend(ref Sampler sampler, in Fit fit)
    {
        Reasons remedy = _plan.Remedy(fit.Sampler, sampler.Dynamics.Moves, fit.Findings, fit.MetBoundary);
        double longest = LongestStay * Math.Sqrt(Math.Max(1, (double)fit.Trace.States.Count / FewestToJudge));
        bool sticks = remedy == Reasons.MalaWasSlow && fit.Trace.LongestStay() * Math.Pow(fit.Tally.AcceptanceRate, 2) > longest;
        if (remedy == Reasons.None || sampler.WarmupLimit.IsReached()
            || !(sticks || (fit.Trace.States.Count >= FewestToJudge && IsInDoubt(fit))))
        {
            return null;
        }

        if (GradientTrial.Fails(sampler, sampler.WarmupLimit))
        {
            sampler.Findings |= Reasons.WrongGradient;
            return fit.With(Reasons.WrongGradient);
        }

        Sampler next = sampler;
        next.Forget();
        next.Findings |= remedy;
        next.RepeatTrajectories(remedy == Reasons.NutsWasSlow ? MostSharing * next.Dynamics.Moves : 1);
        bool isReady = remedy == Reasons.NutsWasSlow || next.TryWarmUpNuts(fit.Trace);
        Trace trace = isReady ? next.Draw(next.MakeTrace(_plan.Draws, _plan.KeepsRejected), _plan.Draws) : default;
        Fit mended = trace.Steps == _plan.Draws ? Estimate(Describe(next, trace), next.Settings.InSuperchain) : default;

        // The metric has changed either way, so the chains cannot go back. But their draws are not given up for fewer or worse.
        sampler = next;
        return trace.Steps < _plan.Draws || mended.Has(Reasons.EstimatesCutShort | Reasons.NotMeasured)
            ? fit.With(Reasons.SamplingCutShort)
            : mended;
    }

    /// <summary>
    /// A run that has yet to see a slow tail has errors that are too small, so stopping on them alone would favour such runs.
    /// </summary>
    private bool MayStopTooSoon(in Fit fit)
    {
        bool mayStopTooSoon = IsInDoubt(fit) || (fit.WorstError > QuickRmsError && fit.Mixing.WorstEss < FewestToStop);
        for (int k = 0; k < Target.ParameterCount; k++)
        {
            (Figure mean, double sd) = (fit.Estimates[k][Estimates.Mean], fit.Estimates[k][Estimates.Deviation].Best.Value);
            mayStopTooSoon |= mean.Surprise > SurpriseToGoOn && Math.Abs(mean.Best.Value - mean.Plain.Value) > QuickWorstError * sd
                && mean.Best.StandardError > QuickRmsError / 2 * sd;
        }

        return mayStopTooSoon && fit.Trace.States.Count < LongestDoubt;
    }

    private Fit Lengthen(ref Sampler sampler, Fit fit)
    {
        const Reasons Hopeless = Reasons.Improper | Reasons.SamplingCutShort | Reasons.EstimatesCutShort | Reasons.NotMeasured;
        TimeSpan estimating = default;
        while (!fit.Has(Hopeless) && (fit.Shortfall > 1 || (_plan.IsQuick && MayStopTooSoon(fit))))
        {
            // The earlier traces stay in memory, and together take about as much again.
            double growth = Plan.Growth(fit.Shortfall);
            long room = _plan.MostRows / (2L * fit.Trace.Chains * (1 + fit.Trace.ExtrasInStep));
            room = _plan.IsQuick && _plan.Options.StopAt is null ? Math.Min(room, MostQuickDraws) : room;
            int moves = _plan.MovesFor(fit.Sampler, sampler.Dynamics.Moves, growth, fit.Mixing.WorstEss / fit.Trace.States.Count);
            bool isRedrawn = moves > sampler.Dynamics.Moves;
            int goal = (int)Math.Min(Math.Ceiling(growth * fit.Steps * sampler.Dynamics.Moves / moves), room);
            int steps = isRedrawn ? goal : goal - fit.Steps;
            if (steps <= 0)
            {
                break;
            }

            if (isRedrawn)
            {
                sampler.Forget();
                sampler.RepeatTrajectories(moves);
            }

            long extras = (long)fit.Trace.Chains * steps * fit.Trace.ExtrasInStep;
            Trace more = sampler.Draw(
                new(_context.Arena, _plan.Dimension, fit.Trace.Chains, steps, extras), goal, SafetyMargin * growth * estimating);
            long start = System.Diagnostics.Stopwatch.GetTimestamp();
            fit = more.IsEmpty || _context.ShouldStop
                ? fit.With(Reasons.SamplingCutShort)
                : Better(fit,
                    Estimate(Describe(sampler, isRedrawn ? more : Trace.Join(_context, fit.Trace, more)), sampler.Settings.InSuperchain));
            if (fit.Steps < sampler.Steps)
            {
                break;
            }

            estimating = System.Diagnostics.Stopwatch.GetElapsedTime(start);
        }

        return fit.With(fit.Shortfall > 1 && !fit.Has(Reasons.Improper) ? Reasons.PrecisionNotReached : Reasons.None);
    }
}
