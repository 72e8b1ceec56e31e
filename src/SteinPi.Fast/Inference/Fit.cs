using SteinPi.Diagnostics;
using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Sampling;

namespace SteinPi.Inference;

/// <summary>Draws with their estimates and all that was found on the way to them, held in the context's arena.</summary>
internal readonly record struct Fit
{
    public Trace Trace { get; init; }

    public DrawSource Source { get; init; }

    public SamplerKind Sampler { get; init; }

    public Invariant Invariant { get; init; }

    /// <summary>The steps of each chain. A stream's trace has fewer.</summary>
    public int Steps { get; init; }

    public Tally Tally { get; init; }

    /// <summary>The step size of NUTS, over that for a normal target.</summary>
    public double RelativeStep { get; init; }

    /// <summary>How many stretches of the draws are independent of each other, where fewer are than batches assume. Otherwise 0.</summary>
    public int Groups { get; init; }

    public Reasons Findings { get; init; }

    /// <summary>The coordinate behind <see cref="Reasons.Improper"/>.</summary>
    public int Unconfined { get; init; }

    /// <summary>From tempering. Otherwise null.</summary>
    public Estimate? LogEvidence { get; init; }

    /// <summary>The geometry and the picks of chains that were thinned as they ran.</summary>
    public (Placement Placement, Selection Picks)? Streamed { get; init; }

    /// <summary>The constrained values of the trace's candidates.</summary>
    public Block<double> Values { get; init; }

    /// <summary>The array behind <see cref="Values"/>, if they are for a caller to keep and too many to be held twice.</summary>
    public double[]? HeldValues { get; init; }

    /// <summary>One for each candidate.</summary>
    public Block<double> BaseWeights { get; init; }

    public Block<int> StepsOfExtras { get; init; }

    /// <summary>Of the values, and then of the coordinates if those were wanted.</summary>
    public Estimates Estimates { get; init; }

    /// <summary>The effort that they were given. It is none for plain ones.</summary>
    public int MostFeatures { get; init; }

    /// <summary>Marks the parameters behind <see cref="Reasons.IdentitiesFailed"/> or <see cref="Reasons.IdentitiesInDoubt"/>.</summary>
    public Block<bool> Suspects { get; init; }

    public Mixing Mixing { get; init; }

    /// <summary>The errors of the means over those that are wanted.</summary>
    public double Shortfall { get; init; }

    /// <summary>The largest standard error of a mean, in its standard deviations.</summary>
    public double WorstError { get; init; }

    public bool MetBoundary => Tally.NonFinite > Check.MostNonFinite * Trace.Chains * Steps;

    public Evidence Evidence => new(Trace.Candidates, Values) { Weights = BaseWeights, StepsOfExtras = StepsOfExtras, Groups = Groups };

    /// <summary>Whether any of some findings was made.</summary>
    public bool Has(Reasons any) => (Findings & any) != 0;

    public Fit With(Reasons more) => this with { Findings = Findings | more };
}

/// <summary>What the caller takes from an inference. Nothing else is computed.</summary>
/// <param name="probabilities">Of the quantiles.</param>
/// <param name="isPosterior">Whether everything is to be kept.</param>
internal readonly ref struct Wants(ReadOnlySpan<double> probabilities, bool isPosterior)
{
    public ReadOnlySpan<double> Probabilities { get; } = probabilities;

    public bool IsPosterior { get; } = isPosterior;

    /// <summary>Whether the weighted draws are needed.</summary>
    public bool Weights { get; init; } = isPosterior;
}
