using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;
using SteinPi.Warnings;

namespace SteinPi.Sampling;

/// <summary>Adaptive MALA from start to finish: place the chains, warm them up, then draw.</summary>
internal struct Sampler
{
    // The parts of a time limit by which warm-up and sampling must end, so that a run that is cut short still has a result.
    private const double WarmupShare = 0.4;
    private const double SamplingShare = 0.75;

    private Sampler(Context context, Target target, SampleOptions options)
    {
        (Context, Options) = (context, options);
        Ensemble = new(context, target.Dimension, options);
        Approximation = Gaussian.Standard(context.Arena, target.Dimension);
        Dynamics = new(target, Approximation.Axes);
    }

    public Context Context { get; }

    public SampleOptions Options { get; }

    public Ensemble Ensemble { get; }

    /// <summary>What warm-up has learnt of the target. Its axes are the preconditioner.</summary>
    public Gaussian Approximation { get; }

    /// <summary>On P until <see cref="FixInvariant"/>.</summary>
    public Dynamics Dynamics { get; private set; }

    /// <summary>The counts of the steps after warm-up.</summary>
    public Tally Tally { get; private set; }

    /// <summary>The steps that every chain has taken after warm-up.</summary>
    public int Steps { get; private set; }

    /// <summary>Whether the time limit or the caller cut warm-up or sampling short.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>The part of the report that describes the chains.</summary>
    public readonly SamplingReport Report => new()
    {
        Sampler = SamplerKind.Mala,
        Invariant = Dynamics.Invariant,
        Steps = Steps,
        AcceptanceRate = Tally.AcceptanceRate,
        NonFiniteRejections = Tally.NonFinite,
        Gradients = Context.Counters.GradientEvaluations,
    };

    /// <summary>Makes chains that are ready to draw.</summary>
    public static Sampler WarmUp(Context context, Target target, SampleOptions options)
    {
        var sampler = new Sampler(context, target, options);
        PhaseLimit limit = sampler.Until(WarmupShare);
        sampler.Place(limit);
        if (!(options.IsPublished
            ? PublishedWarmup.Run(ref sampler, options.WarmupSteps, limit)
            : WindowedWarmup.Run(ref sampler, options.WarmupSteps, limit)))
        {
            sampler.WasCutShort = true;
            context.Warnings.Add(Concern.WarmupCutShort);
        }

        return sampler;
    }

    /// <summary>Moves the chains from P to the distribution that the caller chose. Π takes its kernel from the warm-up so far.</summary>
    public void FixInvariant() => Dynamics = Dynamics with
    {
        Invariant = Options.Invariant,
        Frame = Options.Invariant == Invariant.Pi ? new(Context, Options.Kernel, Options.Geometry.Fit(Context, Approximation)) : default,
    };

    /// <summary>Applies the caller's geometry to the chains' states.</summary>
    public readonly Placement FitGeometry(in Trace trace) => Options.Geometry.Fit(Context, trace.States);

    /// <summary>Takes and records all the steps that were asked for, or as many as there is time for.</summary>
    public Trace DrawAll(bool keepRejected)
    {
        long extraRows = keepRejected ? (long)Options.Chains * Options.Draws : 0;
        return Draw(new(Context.Arena, Approximation.Dimension, Options.Chains, Options.Draws, extraRows));
    }

    /// <summary>Fills a trace with the next steps of every chain, and returns it closed. It is shorter at the end of the run.</summary>
    public Trace Draw(Trace trace)
    {
        int steps = Math.Min(trace.Steps, Options.Draws - Steps);
        var leg = new Leg(steps, Until(SamplingShare), new("sampling", Steps, Options.Draws)) { Trace = trace };
        (int taken, Tally tally) = Ensemble.Advance(Dynamics, leg);
        (Steps, Tally) = (Steps + taken, Tally + tally);
        if (taken < steps)
        {
            WasCutShort = true;
            Context.Warnings.Add(Concern.SamplingCutShort);
        }

        return Steps > 0 ? trace.Close(Context, taken) : throw StartErrors.NoDraws(Context.IsInterrupted);
    }

    private readonly PhaseLimit Until(double share) => new(Context, (1 - share) * Options.WorkingTime.GetValueOrDefault());

    private readonly void Place(PhaseLimit limit)
    {
        Ensemble.SetStepSize(Options.IsPublished ? PublishedWarmup.FirstStepSize : WindowedWarmup.FirstStepSize(Approximation.Dimension));
        if (Options.Adaptation is { } earlier)
        {
            earlier.Restore(Ensemble, Approximation);
        }

        if (!Options.Start.IsEmpty && (Options.Adaptation is not null || Options.IsPublished || Options.WarmupSteps == 0))
        {
            Ensemble.MoveTo(Options.Start.Span);
        }
        else if (Options.Adaptation is null && StartSearch.Run(Context, Dynamics.Target, Options, limit, Ensemble, Approximation) > 1)
        {
            Context.Warnings.Add(Concern.SeparatedModes);
        }
    }
}
