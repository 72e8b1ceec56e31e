using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>The chains from start to finish: place them, warm them up, then draw. It notes what it finds, and warns of nothing.</summary>
internal struct Sampler
{
    // Bounds on the rows that NUTS keeps beside its states, in each step and in all.
    private const int MostExtrasInStep = 7;
    private const long MostExtraValues = 1 << 22;

    // Chains on an improper posterior go nowhere in particular, and need only show that.
    private const int ImproperDepth = 3;

    /// <summary>On P until <see cref="FixInvariant"/>.</summary>
    public Dynamics Dynamics;

    public ChainSettings Settings;

    /// <summary>Places the chains.</summary>
    /// <param name="context">Holds them.</param>
    /// <param name="target">As the call has prepared it.</param>
    /// <param name="settings">The plan for the chains.</param>
    public Sampler(Context context, Target target, in ChainSettings settings)
    {
        (Context, Settings, int d) = (context, settings, target.Dimension);
        Ensemble = new(context, d, settings.Chains, settings.Seed);
        var metric = new Metric(context.Arena, d, settings.IsPublished || (settings.Adaptation?.IsDense ?? d <= Metric.LargestDense));
        Dynamics = new(target, metric) { Sampler = settings.Sampler };
        Ensemble.SetStepSize(settings.IsPublished ? PublishedWarmup.FirstStepSize : Dynamics.BestStepSize);
        if (settings.Adaptation is { } earlier)
        {
            earlier.Restore(Ensemble, Dynamics);
            Dynamics = Dynamics with { Moves = Dynamics.IsNuts ? earlier.Moves : 1 };
        }

        if (settings.StartsExactly)
        {
            Ensemble.MoveTo(settings.Start);
        }
        else if (settings.Adaptation is null)
        {
            Modes = StartSearch.Run(context, target, settings, WarmupLimit, Ensemble, metric.Base);
            Findings = Modes > 1 ? Reasons.SeparatedModes : Reasons.None;
        }
    }

    public Context Context { get; }

    public Ensemble Ensemble { get; }

    /// <summary>
    /// How many separate modes that matter the search for a start found. If any, the metric began as Laplace's at the best.
    /// </summary>
    public int Modes { get; }

    public Reasons Findings { get; set; }

    /// <summary>A coordinate that nothing confines, if the posterior is improper.</summary>
    public int Unconfined { get; private set; }

    /// <summary>The counts of the steps after warm-up.</summary>
    public Tally Tally { get; private set; }

    /// <summary>The steps that every chain has taken after warm-up.</summary>
    public int Steps { get; private set; }

    public readonly PhaseLimit WarmupLimit => new(Context, Settings.AfterWarmup);

    /// <summary>Makes the chains ready to draw.</summary>
    public void WarmUp()
    {
        if (Settings.MaySwitch && Settings.Adaptation is null && Dynamics.IsNuts && GradientTrial.Fails(this, WarmupLimit))
        {
            Use(SamplerKind.Mala, Reasons.WrongGradient);
        }

        bool isWhole = Settings.IsPublished ? PublishedWarmup.Run(ref this, WarmupLimit) : WindowedWarmup.Run(ref this, WarmupLimit);
        Findings |= isWhole ? Reasons.None : Reasons.WarmupCutShort;
    }

    /// <summary>
    /// Gives up MALA after it has drawn, and warms up NUTS from what its draws show. Returns whether that ran to its end.
    /// </summary>
    public bool TryWarmUpNuts(in Trace drawn)
    {
        Use(SamplerKind.Nuts, Reasons.MalaWasSlow);
        Refit.Try(Context, drawn.States, Dynamics, findsFunnels: true, WarmupLimit);
        return WindowedWarmup.Run(ref this, WarmupLimit, "warm-up of NUTS");
    }

    /// <summary>Changes the sampler, which starts again on P.</summary>
    public void Use(SamplerKind sampler, Reasons reason)
    {
        (Dynamics, Findings) = (Dynamics with { Sampler = sampler, Invariant = Invariant.P }, Findings | reason);
        Ensemble.SetStepSize(Dynamics.BestStepSize);
    }

    public void GiveUp(int unconfined) =>
        (Dynamics, Findings, Unconfined) = (Dynamics with { Depth = ImproperDepth }, Findings | Reasons.Improper, unconfined);

    /// <summary>Sets how many trajectories make a step, within bounds.</summary>
    public void RepeatTrajectories(int moves) => Dynamics = Dynamics with { Moves = Math.Clamp(moves, 1, Dynamics.MostMoves) };

    /// <summary>Moves the chains from P to the distribution that was planned. Π takes its kernel from the warm-up so far.</summary>
    public void FixInvariant()
    {
        Invariant invariant = Settings.For(Dynamics.Sampler).Invariant;
        Gaussian learnt = Dynamics.Metric.Base;
        Frame frame = invariant == Invariant.Pi ? new(Context, Settings.Kernel, Settings.Geometry.Fit(Context, learnt)) : default;
        Dynamics = Dynamics with { Invariant = invariant, Frame = frame };
    }

    /// <summary>Makes the steps so far count as warm-up.</summary>
    public void Forget() => (Steps, Tally) = (0, default);

    /// <summary>Room for so many steps, and if they are wanted for as many other points as there is memory for.</summary>
    public readonly Trace MakeTrace(int steps, bool keepsOthers)
    {
        (long states, int d) = ((long)Settings.Chains * steps, Dynamics.Metric.Dimension);
        long room = Math.Min(Settings.MostRows - states, Dynamics.IsNuts ? MostExtraValues / d : long.MaxValue);
        long extras = keepsOthers ? Math.Clamp(room / states, 0, Math.Min((2 * Dynamics.Moves) - 1, MostExtrasInStep)) : 0;
        return new(Context.Arena, d, Settings.Chains, steps, states * extras);
    }

    /// <summary>Records the next steps of every chain, and returns the trace closed. It has fewer if the time runs out.</summary>
    /// <param name="trace">Room for them.</param>
    /// <param name="goal">The steps after warm-up at which to stop, if the trace is not full by then.</param>
    /// <param name="reserve">The time before the deadline at which to stop, if that is more than was planned.</param>
    public Trace Draw(in Trace trace, int goal, TimeSpan reserve = default)
    {
        var limit = new PhaseLimit(Context, reserve > Settings.AfterDraws ? reserve : Settings.AfterDraws);
        var leg = new Leg(Math.Min(trace.Steps, goal - Steps), limit, new("sampling", Steps, goal)) { Trace = trace };
        (int taken, Tally tally) = Ensemble.Advance(Dynamics, leg);
        (Steps, Tally, Findings) = (Steps + taken, Tally + tally, Findings | (taken < leg.Steps ? Reasons.SamplingCutShort : Reasons.None));
        return trace.Close(Context, taken);
    }
}
