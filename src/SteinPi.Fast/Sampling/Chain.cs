using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>What one chain keeps between rounds, whichever transition moves it.</summary>
internal unsafe struct Chain(Block<double> memory, int d, RandomStream random)
{
    /// <summary>Where the chain stands.</summary>
    public State Current = new(memory.Pointer, d);

    public RandomStream Random = random;
    public Tally Tally;

    /// <summary>h: MALA proposes from N(x + ½h²C∇log π, h²C), which is where one leapfrog step of length h leads.</summary>
    public double StepSize;
}
