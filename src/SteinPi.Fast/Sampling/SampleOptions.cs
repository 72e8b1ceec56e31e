using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Sampling;

namespace SteinPi;

/// <summary>The settings of a whole inference: warm-up, chains, and weights or thinning.</summary>
/// <remarks>
/// <see cref="WeighOptions.TimeLimit"/> covers the whole call. Warm-up ends by 40% of it and sampling by 75%, so a run that is cut
/// short still has a result, with a warning for each phase that was cut. When the chains do not fit in
/// <see cref="WeighOptions.MemoryLimit"/>, <see cref="SampleMethod.Thin"/> thins them as they run, and the other methods refuse.
/// </remarks>
public sealed partial record SampleOptions : WeighOptions
{
    /// <summary>The rate at which MALA mixes fastest (Roberts and Rosenthal 1998).</summary>
    internal const double BestMixingAcceptance = 0.574;

    // A short length scale rewards distinct draws in the bulk, and has little use for the proposals that long steps throw into the tails.
    private const double ShortKernelAcceptance = 0.85;
    private const double NutsAcceptance = 0.8;
    private const int MalaWarmup = 1000;
    private const int NutsWarmup = 400;

    private readonly SampleMethod? _method;
    private readonly Invariant? _invariant;

    /// <summary>The number of chains. By default 4.</summary>
    public int Chains { get; init => field = Require.Positive(value, nameof(Chains)); } = 4;

    /// <summary>The steps of each chain after warm-up. By default 1,000.</summary>
    public int Draws { get; init => field = Require.Positive(value, nameof(Draws)); } = 1000;

    /// <summary>
    /// Draws on after <see cref="Draws"/> until every mean's standard error is below this fraction of its standard deviation, or the
    /// time or the memory runs out, which gives a warning. By default none.
    /// </summary>
    public double? StopAt { get; init => field = value is { } fraction ? Require.Positive(fraction, nameof(StopAt)) : null; }

    /// <summary>Each chain's steps in warm-up: by default 1,000 of MALA, 400 of NUTS, none after an <see cref="Adaptation"/>.</summary>
    /// <remarks>When <see cref="SamplerKind.Auto"/> gives up MALA, NUTS has a warm-up of its own.</remarks>
    public int? Warmup
    {
        get;
        init => field = value < 0
            ? throw new ArgumentOutOfRangeException(nameof(Warmup), $"Warmup must not be negative, but is {value}.")
            : value;
    }

    /// <summary>The same seed gives the same result, with any number of threads. By default 0.</summary>
    public long Seed { get; init; }

    /// <summary>What to do with the draws. By default <see cref="SampleMethod.Weights"/>.</summary>
    public SampleMethod Method
    {
        get => _method ?? SampleMethod.Weights;
        init => _method = Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Method), $"{value} is not a method.");
    }

    /// <summary>How many draws <see cref="SampleMethod.Thin"/> picks. By default 100.</summary>
    public int ThinCount { get; init => field = Require.Positive(value, nameof(ThinCount)); } = 100;

    /// <summary>How it picks them. By default <see cref="ThinningMethod.Moments"/>.</summary>
    public ThinningMethod ThinningMethod
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(ThinningMethod), $"{value} is not a thinning method.");
    } = ThinningMethod.Moments;

    /// <summary>How the chains move. By default <see cref="SamplerKind.Auto"/>.</summary>
    public SamplerKind Sampler
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Sampler), $"{value} is not a sampler.");
    }

    /// <summary>What the chains sample. By default <see cref="Invariant.Pi"/>.</summary>
    /// <remarks>Unless this is set, NUTS and <see cref="SampleMethod.Calibrated"/> run on P.</remarks>
    public Invariant Invariant
    {
        get => _invariant ?? Invariant.Pi;
        init => _invariant = value is >= Invariant.Pi and <= Invariant.Power
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Invariant), $"{value} is not an invariant distribution.");
    }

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
    public ReadOnlyMemory<double> Start { get; init; }

    /// <summary>An earlier run's step size, preconditioner and positions, to start from. By default none.</summary>
    public Adaptation? Adaptation { get; init; }

    internal bool IsPublished { get; private init; }

    internal bool MethodIsSet => _method is not null;

    internal bool MaySwitch => Sampler == SamplerKind.Auto;

    /// <summary>The time limit, less a little in which to wind up and summarise.</summary>
    internal TimeSpan? WorkingTime =>
        TimeLimit is { } limit ? limit - TimeSpan.FromMilliseconds(Math.Min(limit.TotalMilliseconds / 10, 50)) : null;

    internal bool UsesRejected => KeepRejected && Method is SampleMethod.Weights or SampleMethod.Thin or SampleMethod.Calibrated;

    /// <summary>
    /// The paper's Algorithm 4, with the settings behind its Table 1: one chain that starts at the geometry's centre with h = 0.1
    /// and C = I, and adapts both after each of nine epochs of 1,000 steps. It keeps no rejected proposals, and thins greedily.
    /// </summary>
    /// <param name="geometry">The kernel's centre and precision.</param>
    /// <returns>Options to refine with a <c>with</c> expression: the kernel, the invariant, the draws, the seed or the start.</returns>
    public static SampleOptions Published(FittedGeometry geometry) => new()
    {
        IsPublished = true,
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

    /// <summary>Without a dense metric MALA is too slow to be worth a trial. Without a warm-up there can be none.</summary>
    internal SamplerKind FirstSampler(int d) => Sampler != SamplerKind.Auto ? Sampler
        : IsPublished ? SamplerKind.Mala
        : Adaptation?.Sampler ?? (d > Metric.LargestDense && Warmup != 0 ? SamplerKind.Nuts : SamplerKind.Mala);

    internal int WarmupSteps(SamplerKind sampler) =>
        Warmup ?? (Adaptation is not null ? 0 : sampler == SamplerKind.Nuts ? NutsWarmup : MalaWarmup);

    /// <summary>Π triples the cost of a step. It does little for calibration, or in the dimensions that need NUTS.</summary>
    internal Invariant InvariantFor(SamplerKind sampler) =>
        _invariant ?? (sampler == SamplerKind.Nuts || Method == SampleMethod.Calibrated ? Invariant.P : Invariant.Pi);

    internal double AcceptanceTarget(SamplerKind sampler) => sampler == SamplerKind.Mala
        ? TargetAcceptance
            ?? (Method == SampleMethod.Weights && Geometry is not WhitenedGeometry ? ShortKernelAcceptance : BestMixingAcceptance)
        : Math.Max(TargetAcceptance ?? NutsAcceptance, MaySwitch ? NutsAcceptance : 0);

    internal ChainSettings ForChains(Target target) => new()
    {
        Chains = Chains,
        Draws = Draws,
        Seed = Seed,
        Sampler = FirstSampler(target.Dimension),
        MaySwitch = MaySwitch,
        IsPublished = IsPublished,
        Mala = new(WarmupSteps(SamplerKind.Mala), AcceptanceTarget(SamplerKind.Mala), InvariantFor(SamplerKind.Mala)),
        Nuts = new(WarmupSteps(SamplerKind.Nuts), AcceptanceTarget(SamplerKind.Nuts), InvariantFor(SamplerKind.Nuts)),
        Kernel = Kernel,
        Geometry = Geometry,
        Start = Start,
        Adaptation = Adaptation,
        KeepsRejected = UsesRejected,
        MostRows = MostRows(target),
        AfterWarmup = 0.6 * WorkingTime.GetValueOrDefault(),
        AfterDraws = 0.25 * WorkingTime.GetValueOrDefault(),
    };

    /// <summary>Refuses, before any work is done, settings that do not suit each other or the target.</summary>
    internal void Check(Target target, bool mayStream)
    {
        int d = Require.Positive(target.Dimension, "The target's dimension");
        if (GradientFree is not null || !WarmStart.IsEmpty)
        {
            throw new ArgumentException("GradientFree and WarmStart apply to draws that you already have, not to sampling.");
        }

        if (IsPublished && Sampler == SamplerKind.Nuts)
        {
            throw new ArgumentException("The Published settings are those of MALA, so their Sampler cannot be Nuts.");
        }

        if (!Start.IsEmpty && Start.Length != d && Start.Length != (long)Chains * d)
        {
            throw new ArgumentException($"Start must hold {d} values, or {d} for each of {Chains} chains, not {Start.Length}.");
        }

        Require.Finite(Start.Span, d, nameof(Start));
        RequireDimension(d, Adaptation?.Dimension, nameof(Adaptation));
        RequireDimension(d, (Geometry as FittedGeometry)?.Dimension, nameof(Geometry));
        mayStream &= Method == SampleMethod.Thin && ThinningMethod != ThinningMethod.Representative && StopAt is null;
        if (!mayStream && !CanKeepChains(target))
        {
            throw new ArgumentException(
                $"{Chains} chains of {Draws:N0} draws do not fit in the memory limit of {MemoryLimit:N0} bytes. Draw fewer, raise " +
                "the limit, or use the method Thin, which need not keep them unless it is Representative or has a StopAt.");
        }
    }

    /// <summary>Whether the draws, their constrained values and a packed copy fit in memory, and each matrix in one array.</summary>
    internal bool CanKeepChains(Target target) =>
        (double)Chains * Draws * (UsesRejected && FirstSampler(target.Dimension) == SamplerKind.Mala ? 2 : 1) <= MostRows(target);

    internal long MostRows(Target target) =>
        Math.Min(MemoryLimit / BytesPerDraw(target), (Array.MaxLength - 1) / Math.Max(2L * target.Dimension, target.Names.Count));

    internal static long BytesPerDraw(Target target) => (4L * target.Dimension + target.Names.Count + 8) * sizeof(double);

    private static void RequireDimension(int d, int? dimension, string name)
    {
        if (dimension is not null && dimension != d)
        {
            throw new ArgumentException($"{name} has dimension {dimension} but the target has {d}.");
        }
    }
}
