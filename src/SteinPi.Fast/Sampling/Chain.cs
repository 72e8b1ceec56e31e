using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>One chain of the preconditioned Metropolis-adjusted Langevin algorithm.</summary>
internal struct Chain
{
    /// <summary>Where the chain stands.</summary>
    public State Current;

    /// <summary>After a rejection, the state that was refused.</summary>
    public State Proposal;

    public RandomStream Random;
    public Tally Tally;

    /// <summary>h: the proposal is N(x + ½h²C∇log π, h²C).</summary>
    public double StepSize;

    private readonly Block<double> _noise, _move;

    public Chain(Arena arena, int d, int scratchLength, RandomStream random)
    {
        // The padding keeps the processor's prefetcher out of the next chain's memory.
        const int Padding = 128;
        int stateLength = State.Vectors * d;
        Block<double> memory = arena.TakeZeroed<double>(2L * stateLength + 2 * d + scratchLength + Padding);
        (Current, Proposal) = (new(memory, d), new(memory.Slice(stateLength, stateLength), d));
        (_noise, _move) = (memory.Slice(2 * stateLength, d), memory.Slice(2 * stateLength + d, d));
        (Scratch, Random) = (memory.Slice(2 * stateLength + 2 * d, scratchLength), random);
    }

    /// <summary>Memory for the <see cref="InvariantDensity"/> of whichever thread runs this chain.</summary>
    public Block<double> Scratch { get; }

    /// <summary>One step of the paper's Algorithm 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Transition Step(in InvariantDensity density)
    {
        Propose(density.Axes);
        if (!density.TryEvaluate(ref Proposal))
        {
            return new(Outcome.NonFinite, 0);
        }

        double logRatio = Proposal.LogDensity - Current.LogDensity + (Proposal.LogTilt - Current.LogTilt) + LogProposalRatio();
        double probability = logRatio < 0 ? Math.Exp(logRatio) : logRatio >= 0 ? 1 : 0;
        if (Random.NextUniform() >= probability)
        {
            return new(Outcome.Rejected, probability);
        }

        (Current, Proposal) = (Proposal, Current);
        return new(Outcome.Accepted, probability);
    }

    /// <summary>x′ = x + Axesᵀ(½h²·drift + h·ξ)</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose(Block<double> axes)
    {
        Span<double> noise = _noise, move = _move, drift = Current.Drift;
        double h = StepSize;
        Random.FillNormal(noise);
        for (int k = 0; k < move.Length; k++)
        {
            move[k] = h * (0.5 * h * drift[k] + noise[k]);
        }

        SquareProduct.MultiplyTransposed(axes, move, Proposal.Point);
        Vectors.AddScaled(1, Current.Point, Proposal.Point);
    }

    /// <summary>log q(x | x′) − log q(x′ | x), from the noise that would take the chain back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly double LogProposalRatio()
    {
        ReadOnlySpan<double> noise = _noise, here = Current.Drift, there = Proposal.Drift;
        double sum = 0;
        for (int k = 0; k < noise.Length; k++)
        {
            double back = noise[k] + 0.5 * StepSize * (here[k] + there[k]);
            sum += noise[k] * noise[k] - back * back;
        }

        return 0.5 * sum;
    }
}
