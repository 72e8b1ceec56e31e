using System.ComponentModel;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Configuration;
using SteinPi.Numerics;
using SteinPi.Sampling;

namespace SteinPi;

/// <summary>The settings of a whole inference. They are plain data, which bind from configuration and go through JSON.</summary>
/// <remarks>
/// <see cref="WeighOptions.TimeLimit"/> is a budget for the whole call, of which warm-up and sampling each get a share. When the chains do
/// not fit in <see cref="WeighOptions.MemoryLimit"/>, <see cref="SampleMethod.Thin"/> thins them as they run, and the other methods refuse.
/// </remarks>
public sealed record SampleOptions : WeighOptions
{
    internal const int UsualChains = 4, UsualDraws = 1000;

    private readonly double[] _probabilities = Require.UsualProbabilities;

    /// <summary>
    /// The least work that gives the unconstrained means standard errors of 0.02 of their standard deviations in RMS, and none over 0.05,
    /// or else <see cref="StopAt"/>. It chooses the chains and the draws for itself, and solves no QP.
    /// </summary>
    /// <example><code>Posterior posterior = Stein.Sample(model, SampleOptions.Quick with { Seed = 7 });</code></example>
    public static SampleOptions Quick { get; } = new() { Preset = SamplePreset.Quick };

    /// <summary>By default <see cref="SamplePreset.Default"/>.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SamplePreset>))]
    public SamplePreset Preset { get; init => field = Require.Defined(value, nameof(Preset)); }

    /// <summary>The number of chains. By default 4.</summary>
    public int Chains { get; init => field = Require.Positive(value, nameof(Chains)); } = UsualChains;

    /// <summary>The steps of each chain after warm-up. By default 1,000.</summary>
    public int Draws { get; init => field = Require.Positive(value, nameof(Draws)); } = UsualDraws;

    /// <summary>
    /// Draws on after <see cref="Draws"/> until every mean's standard error is below this fraction of its standard deviation, or the
    /// time or the memory runs out, which gives a warning. By default none.
    /// </summary>
    public double? StopAt { get; init => field = value is { } fraction ? Require.Positive(fraction, nameof(StopAt)) : null; }

    /// <summary>Each chain's steps in warm-up: by default 1,000 of MALA, 400 of NUTS, none after an <see cref="Adaptation"/>.</summary>
    /// <remarks>
    /// More than four chains share that work, down to a quarter of it each. When <see cref="SamplerKind.Auto"/> gives up MALA, NUTS has a
    /// warm-up of its own.
    /// </remarks>
    public int? Warmup
    {
        get;
        init => field = value < 0
            ? throw new ArgumentOutOfRangeException(nameof(Warmup), $"Warmup must not be negative, but is {value}.")
            : value;
    }

    /// <summary>The same seed gives the same result, with any number of threads. By default 0.</summary>
    public long Seed { get; init; }

    /// <summary>What to do with the draws. By default <see cref="SampleMethod.Auto"/>.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SampleMethod>))]
    public SampleMethod Method { get; init => field = Require.Defined(value, nameof(Method)); } = SampleMethod.Auto;

    /// <summary>How many draws <see cref="SampleMethod.Thin"/> picks. By default 100.</summary>
    public int ThinCount { get; init => field = Require.Positive(value, nameof(ThinCount)); } = 100;

    /// <summary>How it picks them. By default <see cref="ThinningMethod.Moments"/>.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<ThinningMethod>))]
    public ThinningMethod ThinningMethod { get; init => field = Require.Defined(value, nameof(ThinningMethod)); } = ThinningMethod.Moments;

    /// <summary>How the chains move. By default <see cref="SamplerKind.Auto"/>.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SamplerKind>))]
    public SamplerKind Sampler { get; init => field = Require.Defined(value, nameof(Sampler)); }

    /// <summary>What the chains sample. By default <see cref="Invariant.Auto"/>.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<Invariant>))]
    public Invariant Invariant { get; init => field = Require.Defined(value, nameof(Invariant)); } = Invariant.Auto;

    /// <summary>
    /// For tempering, the standard deviation of the reference in every unconstrained coordinate, around <see cref="Start"/> if that is
    /// given. By default the reference widens until that finds nothing new.
    /// </summary>
    public double? ReferenceWidth { get; init => field = value is { } width ? Require.Positive(width, nameof(ReferenceWidth)) : null; }

    /// <summary>The acceptance rate towards which warm-up tunes the step size.</summary>
    /// <remarks>
    /// For MALA it is by default 0.574, which mixes fastest, or 0.85 for weights in any geometry but the whitened one. For NUTS it
    /// is by default 0.8, and no lower than that when <see cref="SamplerKind.Auto"/> chose it.
    /// </remarks>
    public double? TargetAcceptance
    {
        get;
        init => field = value is null or (> 0 and < 1)
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(TargetAcceptance), $"TargetAcceptance must lie strictly between 0 and 1, not {value}.");
    }

    /// <summary>Whether weighing and thinning may also use rejected proposals, which cost no further gradient. By default true.</summary>
    public bool KeepRejected { get; init; } = true;

    /// <summary>
    /// Unconstrained points, a row each, from which warm-up climbs towards the posterior: one, or one for each chain. Without
    /// warm-up the chains start exactly there. By default several random points between −2 and 2.
    /// </summary>
    [ConfigurationKeyName(Require.Unbound)]
    public ReadOnlyMemory<double> Start { get; init; }

    /// <summary>An earlier run's step size, preconditioner and positions, to start from. By default none.</summary>
    public Adaptation? Adaptation { get; init; }

    /// <summary>The probabilities of the summary's quantiles, from 0 to 1. By default 0.05, 0.5 and 0.95.</summary>
    [ConfigurationKeyName(Require.Unbound)]
    public IReadOnlyList<double> Probabilities
    {
        get => _probabilities;
        init => _probabilities = Require.Probabilities(value, nameof(Probabilities));
    }

    /// <summary>
    /// For configuration alone, whose binder would add to a list that has a default. It sets <see cref="Probabilities"/>.
    /// </summary>
    [ConfigurationKeyName(nameof(Probabilities)), JsonIgnore, EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<double>? BoundProbabilities { get => null; init => Probabilities = value ?? Probabilities; }

    /// <summary>For configuration alone, whose binder cannot fill memory. It sets <see cref="Start"/>.</summary>
    [ConfigurationKeyName(nameof(Start)), JsonIgnore, EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<double>? BoundStart { get => null; init => Start = value?.ToArray() ?? Start; }

    internal ReadOnlySpan<double> Quantiles => _probabilities;

    /// <summary>
    /// The paper's Algorithm 4, with the settings behind its Table 1: one chain that starts at the geometry's centre with h = 0.1
    /// and C = I, and adapts both after each of nine epochs of 1,000 steps. It keeps no rejected proposals, and thins greedily.
    /// </summary>
    /// <param name="geometry">The kernel's centre and precision.</param>
    /// <returns>Options to refine with a <c>with</c> expression: the kernel, the invariant, the draws, the seed or the start.</returns>
    public static SampleOptions Published(FittedGeometry geometry) => new()
    {
        Preset = SamplePreset.Published,
        Sampler = SamplerKind.Mala,
        Geometry = geometry ?? throw new ArgumentNullException(nameof(geometry)),
        Start = geometry.Center.ToArray(),
        Chains = 1,
        Draws = 3000,
        Warmup = PublishedWarmup.Epochs * PublishedWarmup.EpochLength,
        TargetAcceptance = 0.57,
        KeepRejected = false,
        ThinningMethod = ThinningMethod.Greedy,
    };

    /// <summary>Refuses, before any work is done, settings that do not suit each other or the target.</summary>
    internal void Check(Target target)
    {
        int d = Require.Positive(target.Dimension, "The target's dimension");
        if (GradientFree is not null || !WarmStart.IsEmpty)
        {
            throw new ArgumentException("GradientFree and WarmStart apply to draws that you already have, not to sampling.");
        }

        if (Preset == SamplePreset.Published && Sampler is SamplerKind.Nuts or SamplerKind.Tempered)
        {
            throw new ArgumentException($"The Published settings are those of MALA, so their Sampler cannot be {Sampler}.");
        }

        if (Preset == SamplePreset.Quick && (Chains, Draws) != (UsualChains, UsualDraws))
        {
            throw new ArgumentException("Quick chooses Chains and Draws for itself. Ask for a precision with StopAt instead.");
        }

        if (!Start.IsEmpty && Start.Length != d && Start.Length != (long)Chains * d)
        {
            throw new ArgumentException($"Start must hold {d} values, or {d} for each of {Chains} chains, not {Start.Length}.");
        }

        Require.Finite(Start.Span, d, nameof(Start));
        RequireDimension(d, Adaptation?.Dimension, nameof(Adaptation));
        RequireDimension(d, (Geometry as FittedGeometry)?.Dimension, nameof(Geometry));
    }

    private static void RequireDimension(int d, int? dimension, string name)
    {
        if (dimension is not null && dimension != d)
        {
            throw new ArgumentException($"{name} has dimension {dimension} but the target has {d}.");
        }
    }
}
