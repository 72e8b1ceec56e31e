namespace SteinPi;

/// <summary>What a run found, and so why it did what its report says. Its warnings are written from these.</summary>
[Flags]
public enum Reasons
{
    /// <summary>Everything went as first planned.</summary>
    None = 0,

    /// <summary>MALA would not or did not mix well, so NUTS took over.</summary>
    MalaWasSlow = 1 << 0,

    /// <summary>NUTS mixed slowly, so it drew again with more trajectories in each step.</summary>
    NutsWasSlow = 1 << 1,

    /// <summary>The gradient disagrees with differences of log p, which only MALA can bear.</summary>
    WrongGradient = 1 << 2,

    /// <summary>The posterior has separated modes.</summary>
    SeparatedModes = 1 << 3,

    /// <summary>Nothing confines a parameter, so the run stopped early.</summary>
    Improper = 1 << 4,

    /// <summary>
    /// Reweighing was tried and would not do: an earlier posterior's draws in an update, or else a normal approximation's.
    /// </summary>
    PoorWeights = 1 << 5,

    /// <summary>The draws and their scores fail Stein's identities, so the estimates do without them.</summary>
    IdentitiesFailed = 1 << 6,

    /// <summary>They come closer to failing than chance would readily allow.</summary>
    IdentitiesInDoubt = 1 << 7,

    /// <summary>Optimal weights would not fit in memory or repay their time, so calibrated ones took their place.</summary>
    TooManyDraws = 1 << 8,

    /// <summary>The optimal weights or the picks disagreed with the estimates.</summary>
    SelectionDisagreed = 1 << 9,

    /// <summary>The time or the memory ran out before the precision was reached.</summary>
    PrecisionNotReached = 1 << 10,

    /// <summary>The clock, or a request to stop, shortened warm-up.</summary>
    WarmupCutShort = 1 << 11,

    /// <summary>It shortened sampling.</summary>
    SamplingCutShort = 1 << 12,

    /// <summary>It left the estimates fewer of Stein's identities, or none.</summary>
    EstimatesCutShort = 1 << 13,

    /// <summary>It left no time to weigh or thin.</summary>
    SelectionCutShort = 1 << 14,

    /// <summary>It left no time for some diagnostics or discrepancies.</summary>
    NotMeasured = 1 << 15,
}

/// <summary>Where a result's draws came from.</summary>
public enum DrawSource
{
    /// <summary>Chains, after their own warm-up or an <see cref="Adaptation"/>. In an update, a fresh fit.</summary>
    Chains,

    /// <summary>Independent draws around the mode, reweighed.</summary>
    Approximation,

    /// <summary>A population that was tempered from a reference.</summary>
    Tempering,

    /// <summary>An earlier posterior's draws, reweighed.</summary>
    Reweighed,

    /// <summary>New draws, from a fit that started among an earlier posterior's.</summary>
    Moved,
}
