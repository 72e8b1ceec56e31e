namespace SteinPi.Sampling;

/// <summary>All that the chains need to know, with every default resolved.</summary>
internal readonly record struct ChainSettings
{
    public required int Chains { get; init; }

    /// <summary>The steps of each chain after warm-up, before any that are added.</summary>
    public required int Draws { get; init; }

    public long Seed { get; init; }

    /// <summary>MALA or NUTS: the one to start with.</summary>
    public required SamplerKind Sampler { get; init; }

    /// <summary>Whether warm-up may give that up for the other.</summary>
    public bool MaySwitch { get; init; }

    /// <summary>Whether to warm up as the paper does.</summary>
    public bool IsPublished { get; init; }

    public required Tuning Mala { get; init; }

    public required Tuning Nuts { get; init; }

    /// <summary>With <see cref="Geometry"/>, it defines Π.</summary>
    public required SteinKernel Kernel { get; init; }

    public required Geometry Geometry { get; init; }

    /// <inheritdoc cref="SampleOptions.Start"/>
    public ReadOnlyMemory<double> Start { get; init; }

    public Adaptation? Adaptation { get; init; }

    /// <summary>Whether to record evaluated points that did not become states.</summary>
    public bool KeepsRejected { get; init; }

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
