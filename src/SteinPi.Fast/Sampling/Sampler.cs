using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;
using SteinPi.Warnings;

namespace SteinPi.Sampling;

/// <summary>A run from start to finish: place the chains, warm them up, then draw.</summary>
internal partial struct Sampler
{
    // The parts of a time limit by which warm-up and sampling must end, so that a run that is cut short still has a result.
    private const double WarmupShare = 0.4;
    private const double SamplingShare = 0.75;

    private Sampler(Context context, Target target, SampleOptions options)
    {
        (Context, Options) = (context, options);
        target = target.Prepare(context, options.Start.IsEmpty ? options.Adaptation is { } old ? old.Positions : [] : options.Start.Span);
        Ensemble = new(context, target.Dimension, options.Chains, options.Seed);
        bool isDense = options.IsPublished || (options.Adaptation?.IsDense ?? target.Dimension <= Metric.LargestDense);
        Dynamics = new(target, new Metric(context.Arena, target.Dimension, isDense));
    }

    public Context Context { get; }

    public SampleOptions Options { get; }

    public Ensemble Ensemble { get; }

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
        Sampler = Dynamics.Sampler,
        Invariant = Dynamics.Invariant,
        Steps = Steps,
        AcceptanceRate = Tally.AcceptanceRate,
        NonFiniteRejections = Tally.NonFinite,
        Gradients = Context.Counters.GradientEvaluations,
        Divergences = Tally.Divergent,
    };

    /// <summary>Makes chains that are ready to draw.</summary>
    public static Sampler WarmUp(Context context, Target target, SampleOptions options)
    {
        var sampler = new Sampler(context, target, options);
        PhaseLimit limit = sampler.Until(WarmupShare);
        sampler.Place(limit);
        if (!(options.IsPublished ? PublishedWarmup.Run(ref sampler, limit) : WindowedWarmup.Run(ref sampler, limit)))
        {
            sampler.WasCutShort = true;
            context.Warnings.Add(Concern.WarmupCutShort);
        }

        return sampler;
    }

    /// <summary>Moves the chains from MALA to NUTS, outside any scope of the arena.</summary>
    public void UseNuts()
    {
        Dynamics = Dynamics with { Sampler = SamplerKind.Nuts };
        Ensemble.SetStepSize(Dynamics.BestStepSize);
    }

    /// <summary>Sets how many trajectories make a step, within bounds.</summary>
    public void RepeatTrajectories(int moves) => Dynamics = Dynamics with { Moves = Math.Clamp(moves, 1, Dynamics.MostMoves) };

    /// <summary>Moves the chains from P to the distribution that the caller chose. Π takes its kernel from the warm-up so far.</summary>
    public void FixInvariant()
    {
        Invariant invariant = Options.InvariantFor(Dynamics.Sampler);
        Gaussian learnt = Dynamics.Metric.Base;
        Frame frame = invariant == Invariant.Pi ? new(Context, Options.Kernel, Options.Geometry.Fit(Context, learnt)) : default;
        Dynamics = Dynamics with { Invariant = invariant, Frame = frame };
    }

    private readonly PhaseLimit Until(double share) => new(Context, (1 - share) * Options.WorkingTime.GetValueOrDefault());

    private void Place(PhaseLimit limit)
    {
        Ensemble.SetStepSize(Options.IsPublished ? PublishedWarmup.FirstStepSize : Dynamics.BestStepSize);
        if (Options.FirstSampler(Dynamics.Metric.Dimension) == SamplerKind.Nuts)
        {
            UseNuts();
        }

        if (Options.Adaptation is { } earlier)
        {
            earlier.Restore(Ensemble, Dynamics);
            Dynamics = Dynamics with { Moves = Dynamics.IsNuts ? earlier.Moves : 1 };
        }

        if (!Options.Start.IsEmpty && (Options.Adaptation is not null || Options.IsPublished || Options.Warmup == 0))
        {
            Ensemble.MoveTo(Options.Start.Span);
        }
        else if (Options.Adaptation is null
            && StartSearch.Run(Context, Dynamics.Target, Options, limit, Ensemble, Dynamics.Metric.Base) > 1)
        {
            Context.Warnings.Add(Concern.SeparatedModes);
        }

        if (Options.MaySwitch && Options.Adaptation is null && Dynamics.IsNuts && GradientTrial.Fails(this, limit))
        {
            Dynamics = Dynamics with { Sampler = SamplerKind.Mala };
            Ensemble.SetStepSize(Dynamics.BestStepSize);
        }
    }
}
