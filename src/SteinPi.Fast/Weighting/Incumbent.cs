using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>The best weights so far. Whatever stops a solver, the answer is already here.</summary>
internal struct Incumbent(Arena arena, int count, double tolerance)
{
    /// <summary>One for each point. They sum to 1 once there has been an offer.</summary>
    public Block<double> Weights { get; } = arena.TakeZeroed<double>(count);

    public Certificate Certificate { get; private set; } = Certificate.None;

    /// <summary>The gap that counts as converged.</summary>
    public double Tolerance { get; set; } = tolerance;

    public readonly bool HasConverged => Certificate.Gap <= Tolerance;

    /// <summary>Keeps these values, which need not sum to 1, if their KSD is the lowest yet or they meet the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(ReadOnlySpan<double> values, Certificate certificate)
    {
        if (!(certificate.Ksd <= Certificate.Ksd || certificate.Gap <= Tolerance))
        {
            return;
        }

        double total = 0;
        foreach (double value in values)
        {
            total += value;
        }

        for (int i = 0; i < values.Length; i++)
        {
            Weights[i] = values[i] / total;
        }

        Certificate = certificate;
    }
}
