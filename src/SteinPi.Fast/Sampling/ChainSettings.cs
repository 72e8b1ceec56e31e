namespace SteinPi.Sampling;

/// <summary>All that the chains need to know, with every default resolved.</summary>
internal readonly record struct ChainSettings
{
    public required int Chains { get; init; }

    /// <summary>How many consecutive chains share a start.</summary>
    public required int InSuperchain { get; init; }

    public long Seed { get; init; }

    /// <summary>MALA or NUTS: the one to start with.</summary>
    public required SamplerKind Sampler { get; init; }

    /// <summary>Whether warm-up may give that up for the other.</summary>
    public bool MaySwitch { get; init; }

    /// <summary>Whether to warm up as the paper does.</summary>
    public bool IsPublished { get; init; }

    public required Tuning Mala { get; init; }

    public required Tuning Nuts { get; init; }

    /// <summary>A step of NUTS takes as many trajectories as fit in so many gradients.</summary>
    public required double GradientsInStep { get; init; }

    /// <summary>The most climbs from random starts, when none has ended at a mode.</summary>
    public required int Climbs { get; init; }

    /// <summary>With <see cref="Geometry"/>, it defines Π.</summary>
    public required SteinKernel Kernel { get; init; }

    public required Geometry Geometry { get; init; }

    /// <summary>Rows of unconstrained points, or empty.</summary>
    public Numerics.Block<double> Start { get; init; }

    /// <summary>Whether the chains start exactly there, and not where a climb from there ends.</summary>
    public bool StartsExactly { get; init; }

    public Adaptation? Adaptation { get; init; }

    /// <summary>The most rows, of states and others, that there is memory for.</summary>
    public required long MostRows { get; init; }

    /// <summary>The time before the call's deadline at which warm-up must end.</summary>
    public TimeSpan AfterWarmup { get; init; }

    /// <summary>The time before the call's deadline at which the draws must end.</summary>
    public TimeSpan AfterDraws { get; init; }

    public Tuning For(SamplerKind sampler) => sampler == SamplerKind.Nuts ? Nuts : Mala;

    /// <summary>The settings that depend on the sampler.</summary>
    /// <param name="Warmup">Each chain's steps.</param>
    /// <param name="Acceptance">The rate to tune the step size to.</param>
    /// <param name="Invariant">What the chains run on after warm-up.</param>
    internal readonly record struct Tuning(int Warmup, double Acceptance, Invariant Invariant);
}
