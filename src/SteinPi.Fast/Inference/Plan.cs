using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Sampling;
using SteinPi.Weighting;
using static SteinPi.Inference.Thresholds;

namespace SteinPi.Inference;

/// <summary>What a call will do. Every member is a pure function of the options, the sizes, and what it is told has been found.</summary>
/// <param name="Options">The caller's.</param>
/// <param name="Dimension">The number of coordinates.</param>
/// <param name="Width">The number of constrained values and derived quantities.</param>
internal readonly record struct Plan(SampleOptions Options, int Dimension, int Width)
{
    public bool IsQuick { get; init; } = Options.Preset == SamplePreset.Quick;

    /// <summary>Whether only the chains are wanted, as they are and with no remedy.</summary>
    public bool IsBare { get; init; }

    public bool IsPublished => Options.Preset == SamplePreset.Published;

    /// <summary>The method that is meant, before anything is known of the draws.</summary>
    public SampleMethod Method =>
        Options.Method != SampleMethod.Auto ? Options.Method : IsQuick ? SampleMethod.Calibrated : SampleMethod.Weights;

    /// <summary>The methods that keep every state promise its plain average.</summary>
    public bool IsPlain => Method is SampleMethod.None or SampleMethod.Importance;

    public bool IsChecked => Options.CheckResult && !IsPlain;

    public bool KeepsRejected => Options.KeepRejected && !IsPlain && !IsBare && !IsQuick
        && !(Method == SampleMethod.Calibrated && (long)ChainCount * Draws > MostStatesWithExtras);

    public int ChainCount => IsQuick ? QuickChains : Options.Chains;

    /// <summary>The steps of each chain, before any that a precision adds.</summary>
    public int Draws => IsQuick ? QuickDraws * (FirstSampler == SamplerKind.Mala ? MostSharing : 1) : Options.Draws;

    /// <summary>Whether the chains are too long to keep, and are to be thinned as they run.</summary>
    public bool Streams => (double)ChainCount * Draws * (KeepsRejected && FirstSampler == SamplerKind.Mala ? 2 : 1) > MostRows;

    /// <summary>The most draws whose coordinates, scores, values and a packed copy fit in memory, with each matrix in one array.</summary>
    public long MostRows => Math.Min(Options.MemoryLimit / BytesPerDraw, (Array.MaxLength - 1) / Math.Max(2L * Dimension, Width));

    public long BytesPerDraw => ((4L * Dimension) + Width + 8) * sizeof(double);

    /// <summary>The time limit, less a little in which to wind up.</summary>
    public TimeSpan? WorkingTime => Options.TimeLimit is { } limit
        ? limit - TimeSpan.FromMilliseconds(Math.Min(limit.TotalMilliseconds / 10, 50 + (Unstoppable.TotalMilliseconds / 3)))
        : null;

    /// <summary>Under Quick, an adaptation in few dimensions only says where to look for the mode.</summary>
    public Adaptation? Adaptation => IsQuick && Dimension <= StartSearch.LargestDenseClimbs ? null : Options.Adaptation;

    public ChainSettings Chains => new()
    {
        Chains = ChainCount,
        InSuperchain = ChainCount >= FewestForSuperchains && ChainCount % Superchains == 0 && !StartsExactly && Adaptation is null
            ? ChainCount / Superchains
            : 1,
        Seed = Options.Seed,
        Sampler = FirstSampler,
        MaySwitch = MaySwitch,
        IsPublished = IsPublished,
        Mala = Tuning(SamplerKind.Mala),
        Nuts = Tuning(SamplerKind.Nuts),
        GradientsInStep = GradientsInStep,
        Climbs = IsQuick && Dimension > StartSearch.LargestDenseClimbs ? QuickClimbs : int.MaxValue,
        Kernel = Options.Kernel,
        Geometry = Options.Geometry,
        StartsExactly = StartsExactly,
        Adaptation = Adaptation,
        MostRows = MostRows,
        AfterWarmup = AfterWarmup * WorkingTime.GetValueOrDefault(),
        AfterDraws = WorkingTime is { } time ? time * Math.Clamp(Unstoppable / time, AfterDraws, AfterWarmup - 0.1) : default,
    };

    public Annealing.Shape Population => new(
        Groups, (int)Math.Ceiling(Math.Max(IsQuick ? 0 : (double)ChainCount * Draws, FewestTemperedRows) / Groups / TemperedSteps),
            TemperedSteps);

    private bool MaySwitch => Options.Sampler == SamplerKind.Auto && !IsPublished;

    private bool StartsExactly => !Options.Start.IsEmpty && (Adaptation is not null || IsPublished || Options.Warmup == 0);

    /// <summary>Without a dense metric MALA is too slow to be worth a trial. Without a warm-up there can be none.</summary>
    private SamplerKind FirstSampler => Options.Sampler is SamplerKind.Mala or SamplerKind.Nuts ? Options.Sampler
        : IsPublished ? SamplerKind.Mala
        : IsQuick || Options.Sampler == SamplerKind.Tempered ? SamplerKind.Nuts
        : Adaptation?.Sampler ?? (Dimension > Metric.LargestDense && Options.Warmup != 0 ? SamplerKind.Nuts : SamplerKind.Mala);

    /// <summary>The work after sampling that no deadline may stop.</summary>
    private TimeSpan Unstoppable => TimeSpan.FromMilliseconds(
        1e-6 * NanosecondsForNumber * Math.Min((double)ChainCount * Draws, MostRows) * BytesPerDraw / sizeof(double));

    /// <summary>
    /// An update is quick, unless its options ask for chains of some size. Those then serve if the draws must be replaced.
    /// </summary>
    public Plan ForUpdate() =>
        this with { IsQuick = !IsPublished && (Options.Chains, Options.Draws) == (SampleOptions.UsualChains, SampleOptions.UsualDraws) };

    /// <summary>Refuses, before any work, sizes that do not fit in memory.</summary>
    public void RequireRoom()
    {
        bool mayStream = !IsBare && Method == SampleMethod.Thin && Options.ThinningMethod != ThinningMethod.Representative
            && Options.StopAt is null && Options.Sampler != SamplerKind.Tempered && !IsQuick;
        long picks = Method == SampleMethod.Thin ? Options.ThinCount : 0;
        if ((Streams && !mayStream) || (Options.Sampler == SamplerKind.Tempered && 2L * Groups * Population.InGroup > MostRows))
        {
            throw new ArgumentException(
                $"{ChainCount} chains of {Draws:N0} draws do not fit in the memory limit of {Options.MemoryLimit:N0} bytes. " +
                "Draw fewer, raise " +
                "the limit, or use the method Thin, which need not keep them unless it is Representative or has a StopAt.");
        }

        // A chain's own state takes about as much as a few of its draws, and a stream holds two batches and its picks several times over.
        if ((Streams ? (long)ChainCount * (4 + (2 * StreamedRun.FewestSteps)) : 0) + (StreamedRun.RowsForPick * picks) > MostRows)
        {
            throw new ArgumentException(
                $"{ChainCount:N0} chains and {picks:N0} picks do not fit in the memory limit of {Options.MemoryLimit:N0} bytes, " +
                "however few " +
                "the draws. Ask for fewer, or raise the limit.");
        }
    }

    /// <summary>How to draw, once the search for a start has found so many modes.</summary>
    public DrawSource SourceFor(int modes) =>
        Options.Sampler == SamplerKind.Tempered ? DrawSource.Tempering
        : !MaySwitch || IsBare || Options.Warmup == 0 ? DrawSource.Chains
        : modes > 1 && 2L * Groups * Population.InGroup <= MostRows ? DrawSource.Tempering
        : modes == 1 && IsQuick && !IsPlain && Dimension <= StartSearch.LargestDenseClimbs ? DrawSource.Approximation
        : DrawSource.Chains;

    /// <summary>Features cost their square, so they grow with the run, whose own cost they should not dwarf.</summary>
    public int FeaturesFor(int rows) => IsPlain ? 0
        : IsQuick ? (Polynomials.CountFor(Dimension, 2) is var quadratics
            && quadratics <= Math.Min(QuickFeatures, rows / QuickRowsForFeature)
            ? (int)Math.Max(quadratics, Math.Min(Polynomials.CountFor(Dimension, 3), QuickFeatures / 3))
            : 2 * Dimension)
        : Math.Clamp((int)(rows / RowsForFeature), 4, MostFeatures);

    /// <summary>Whether importance weights can be trusted.</summary>
    public static bool Trusts(in Weighing weights) => weights.Efficiency >= LeastEfficiency && weights.Outside <= MostOutside
        && (weights.ParetoK <= LargestParetoK || weights.Heaviest <= HarmlessWeight);

    /// <summary>The errors of the means over those that are wanted. It is 0 if no precision is.</summary>
    /// <param name="worst">The largest standard error of a value's mean, in its standard deviations.</param>
    /// <param name="coordinates">The RMS and the largest of those of the coordinates.</param>
    public double Shortfall(double worst, (double Rms, double Worst) coordinates) => Options.StopAt is { } wanted ? worst / wanted
        : IsQuick ? Math.Max(coordinates.Rms / QuickRmsError, coordinates.Worst / QuickWorstError)
        : 0;

    /// <summary>By what factor to multiply the draws. The error falls as their root.</summary>
    public static double Growth(double shortfall) =>
        Math.Clamp(SafetyMargin * double.MaxNumber(shortfall * shortfall, 1), LeastGrowth, MostGrowth);

    /// <summary>
    /// The trajectories in a step from now on. With more than before, the draws so far become warm-up, which no deadline can afford.
    /// </summary>
    /// <param name="sampler">Only NUTS can repeat.</param>
    /// <param name="moves">Those in a step so far.</param>
    /// <param name="growth">By what factor the work is to grow.</param>
    /// <param name="worth">The least effective sample size so far, over the draws.</param>
    public int MovesFor(SamplerKind sampler, int moves, double growth, double worth) =>
        IsQuick && sampler == SamplerKind.Nuts && Options.TimeLimit is null
            && Math.Min(growth, LeastWorthOfRow / worth) is >= 2 and var factor
            ? Math.Min((int)(factor * moves), Dynamics.MostMoves)
            : moves;

    /// <summary>
    /// What to do about chains that have drawn and are in doubt: <see cref="Reasons.MalaWasSlow"/>, its fellow for NUTS, or nothing.
    /// </summary>
    /// <remarks>
    /// A run that skips warm-up has asked for a fixed cost. No sampler can mend a wrong gradient, a boundary or separated modes.
    /// </remarks>
    public Reasons Remedy(SamplerKind sampler, int moves, Reasons found, bool metBoundary) =>
        IsPublished || IsBare || metBoundary || Tuning(SamplerKind.Nuts).Warmup == 0 || (double)RemedyMemory * ChainCount * Draws > MostRows
        || (found & (Reasons.WrongGradient | Reasons.SeparatedModes | Reasons.Improper)) != 0
        || (found & (Reasons.WarmupCutShort | Reasons.SamplingCutShort)) != 0
            ? Reasons.None
        : sampler == SamplerKind.Mala ? (MaySwitch ? Reasons.MalaWasSlow : Reasons.None)
        : moves < Dynamics.MostMoves && !IsQuick ? Reasons.NutsWasSlow
        : Reasons.None;

    /// <summary>How to weigh or thin draws.</summary>
    /// <param name="source">Where they came from.</param>
    /// <param name="sampler">What took them.</param>
    /// <param name="found">What is known of them.</param>
    /// <param name="distinct">How many differ. It matters only to optimal weights.</param>
    public Treatment TreatmentOf(DrawSource source, SamplerKind sampler, Reasons found, int distinct)
    {
        bool isThinned = Method == SampleMethod.Thin;
        var keepsMasses = new Treatment(isThinned ? SampleMethod.Thin : SampleMethod.Calibrated, ThinningMethod.Representative);
        if (IsPublished || IsPlain)
        {
            // Equal weights suit only chains.
            return new(Method == SampleMethod.None && source != DrawSource.Chains
                ? SampleMethod.Importance
                : Method, Options.ThinningMethod);
        }

        bool insists = Options.Tolerance is not null || Options.MaxPoints is not null;
        return (found & (Reasons.IdentitiesFailed | Reasons.Improper)) != 0 ? keepsMasses with { IsCalibrated = false }

            // The KSD is blind to the masses of separated modes.
            : sampler == SamplerKind.Tempered || (found & Reasons.SelectionDisagreed) != 0 || (isThinned && IsQuick) ? keepsMasses
            : Method == SampleMethod.Weights && !insists
                && (SparesPairs(sampler) || distinct > MostInPass || !Weigher.FitsInMemory(distinct, Dimension, Options))
                ? keepsMasses with { Reason = Reasons.TooManyDraws }
            : new(Method, Options.ThinningMethod);
    }

    /// <summary>The most rows in a pass over all pairs.</summary>
    public int MostInPass => Math.Min(
        Method == SampleMethod.Calibrated ? Audit.MostForCalibrated : MostRowsInDiscrepancy, MostNumbersInDiscrepancy / Dimension);

    public bool ScalesEachColumn(SamplerKind sampler) =>
        Options.Geometry is WhitenedGeometry
            && Dimension > (sampler == SamplerKind.Mala ? LargestDenseGeometry : LargestDenseGeometryForNuts);

    public bool SparesPairs(SamplerKind sampler) => sampler == SamplerKind.Nuts && Dimension > WidestForPairs
        && Options is { Method: SampleMethod.Auto, Tolerance: null, MaxPoints: null };

    private ChainSettings.Tuning Tuning(SamplerKind sampler)
    {
        bool isNuts = sampler == SamplerKind.Nuts;
        int warmup = IsQuick ? (isNuts ? QuickWarmup : QuickMalaWarmup)
            : Adaptation is not null ? 0
            : (int)((isNuts ? NutsWarmup : MalaWarmup) / Math.Clamp((double)ChainCount / SampleOptions.UsualChains, 1, MostSharing));
        double acceptance = isNuts
            ? Math.Max(Options.TargetAcceptance ?? NutsAcceptance, MaySwitch ? NutsAcceptance : 0)
            : Options.TargetAcceptance
                ?? (Method == SampleMethod.Weights && Options.Geometry is not WhitenedGeometry
                    ? ShortKernelAcceptance
                    : Mala.BestAcceptance);

        // Π triples the cost of a step. It does little for calibration, or in the dimensions that need NUTS.
        Invariant invariant = Options.Invariant != Invariant.Auto ? Options.Invariant
            : !IsBare && (isNuts || Method == SampleMethod.Calibrated) ? Invariant.P
            : Invariant.Pi;
        return new(Options.Warmup ?? warmup, acceptance, invariant);
    }
}

/// <summary>What to do with the draws.</summary>
/// <param name="Method">Never <see cref="SampleMethod.Auto"/>.</param>
/// <param name="Thinning">How to pick, if it thins.</param>
internal readonly record struct Treatment(SampleMethod Method, ThinningMethod Thinning)
{
    /// <summary>False if weights that keep the chains' own masses must do without Stein's identities.</summary>
    public bool IsCalibrated { get; init; } = true;

    /// <summary>Why it is not what was asked for, if that is not known already.</summary>
    public Reasons Reason { get; init; }
}
