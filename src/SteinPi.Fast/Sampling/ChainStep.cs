namespace SteinPi;

/// <summary>Where a draw came from.</summary>
/// <param name="Chain">The chain, from 0.</param>
/// <param name="Step">The step after warm-up, from 0.</param>
/// <param name="Rejected">Whether the draw is the proposal that this step rejected, rather than the chain's state.</param>
public readonly record struct ChainStep(int Chain, int Step, bool Rejected);
