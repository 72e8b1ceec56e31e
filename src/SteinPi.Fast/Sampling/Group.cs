using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>Chains that move together on one thread, and the steps that they are to take.</summary>
/// <param name="Chains">Their own part of the ensemble.</param>
/// <param name="FirstChain">The index of the first.</param>
/// <param name="Lanes">1 if the target takes a point at a time, and otherwise a power of two that holds the largest group.</param>
/// <param name="First">The first step.</param>
/// <param name="End">The step after the last.</param>
/// <param name="Reporter">Receives progress, unless it is null.</param>
internal readonly record struct Group(Block<Chain> Chains, int FirstChain, int Lanes, int First, int End, Context? Reporter)
{
    /// <summary>Robbins and Monro's diminishing gain for the log step size, here (step + 1)^(−¾).</summary>
    public static double Gain(int step) => Math.Sqrt(Math.Sqrt(step + 1.0)) / (step + 1.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Report(in Leg leg, int step)
    {
        if (step % 8 == 0)
        {
            Reporter?.Report(leg.Stage.Name, (double)(leg.Stage.Done + step) / leg.Stage.Total);
        }
    }
}

/// <summary>Hands out one seat's memory, each piece on a cache line of its own.</summary>
internal unsafe struct Dealer(Block<double> memory)
{
    private int _used;

    public Block<double> Take(int length) => memory.Slice((_used += Simd.Pad(length)) - Simd.Pad(length), length);

    public double* Next(int length) => Take(length).Pointer;
}
