using SteinPi.Kernels;

namespace SteinPi.Sampling;

/// <summary>What all the chains share: the distribution π that they sample, the metric, and the transition.</summary>
internal struct Dynamics(Target target, Metric metric, Invariant invariant = Invariant.P, Frame frame = default)
{
    public const int MostMoves = 16;

    // Fields, because the hot loops use these in place, and they are large.

    /// <summary>The preconditioner.</summary>
    public readonly Metric Metric = metric;

    /// <summary>The kernel that defines Π; unused for the others.</summary>
    public Frame Frame = frame;

    /// <summary>P.</summary>
    public Target Target { get; init; } = target;

    /// <summary>How π derives from P.</summary>
    public Invariant Invariant { get; init; } = invariant;

    public SamplerKind Sampler { get; init; } = SamplerKind.Mala;

    /// <summary>How many trajectories make a step of NUTS.</summary>
    public int Moves { get; init; } = 1;

    /// <summary>A trajectory doubles at most this often.</summary>
    public int Depth { get; init; } = Nuts.LargestDepth;

    public readonly bool IsNuts => Sampler == SamplerKind.Nuts;

    public readonly double BestStepSize => IsNuts ? Nuts.BestStepSize(Metric.Dimension) : Mala.BestStepSize(Metric.Dimension);
}
