using SteinPi.Kernels;

namespace SteinPi.Sampling;

/// <summary>What all the chains share: the distribution π that they sample, the metric, and the transition.</summary>
/// <param name="Target">P.</param>
/// <param name="Metric">The preconditioner.</param>
/// <param name="Invariant">How π derives from P.</param>
/// <param name="Frame">The kernel that defines Π; unused for the others.</param>
internal readonly record struct Dynamics(Target Target, Metric Metric, Invariant Invariant = Invariant.P, Frame Frame = default)
{
    public const int MostMoves = 4;

    public SamplerKind Sampler { get; init; } = SamplerKind.Mala;

    /// <summary>How many trajectories make a step of NUTS.</summary>
    public int Moves { get; init; } = 1;

    /// <summary>A trajectory doubles at most this often.</summary>
    public int Depth { get; init; } = Nuts.LargestDepth;

    public bool IsNuts => Sampler == SamplerKind.Nuts;

    public double BestStepSize => IsNuts ? Nuts.BestStepSize(Metric.Dimension) : Mala.BestStepSize(Metric.Dimension);
}
