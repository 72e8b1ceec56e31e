using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>What one chain owns, whichever transition moves it.</summary>
internal struct Chain
{
    /// <summary>Where the chain stands.</summary>
    public State Current;

    /// <summary>The other state that the last transition had in hand: see <see cref="Transition.OtherShare"/>.</summary>
    public State Other;

    public RandomStream Random;
    public Tally Tally;

    /// <summary>h: MALA proposes from N(x + ½h²C∇log π, h²C), which is where one leapfrog step of length h leads.</summary>
    public double StepSize;

    /// <summary>Memory for the transition.</summary>
    public Block<double> Workings;

    public Chain(Arena arena, int d, int scratchLength, RandomStream random)
    {
        // The padding keeps the processor's prefetcher out of the next chain's memory.
        const int Padding = 128;
        int stateLength = State.Vectors * d, workings = Mala.MemoryLength(d);
        Block<double> memory = arena.TakeZeroed<double>(2L * stateLength + workings + scratchLength + Padding);
        (Current, Other) = (new(memory, d), new(memory.Slice(stateLength, stateLength), d));
        Workings = memory.Slice(2 * stateLength, workings);
        (Scratch, Random) = (memory.Slice(2 * stateLength + workings, scratchLength), random);
    }

    /// <summary>Memory for the <see cref="InvariantDensity"/> of whichever thread runs this chain.</summary>
    public Block<double> Scratch { get; }
}
