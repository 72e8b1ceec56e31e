using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>The best weights so far. Whatever stops a solver, the answer is already here.</summary>
internal struct Incumbent(Arena arena, Block<double> diagonal, double tolerance)
{
    /// <summary>w and K·w. The weights sum to 1 once there has been an offer.</summary>
    public Iterate Iterate { get; } = new(arena, diagonal.Length);

    public Certificate Certificate { get; private set; } = Certificate.None;

    /// <summary>The gap that counts as converged.</summary>
    public double Tolerance { get; set; } = tolerance;

    /// <summary>The KSD of uniform weights, once it is known. No gap makes up for exceeding it.</summary>
    public double Ceiling { get; set; } = double.PositiveInfinity;

    public readonly bool IsEmpty => double.IsPositiveInfinity(Certificate.Ksd);

    public readonly bool HasConverged => Certificate.Gap <= Tolerance;

    /// <summary>Keeps v, which need not sum to 1, if its KSD is the lowest yet or it meets the tolerance.</summary>
    public Certificate Offer(Iterate iterate)
    {
        var certificate = Certificate.Of(iterate, diagonal);
        Offer(iterate, certificate);
        return certificate;
    }

    /// <inheritdoc cref="Offer(Iterate)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(Iterate iterate, Certificate certificate)
    {
        if (certificate.Ksd <= Certificate.Ksd || (certificate.Gap <= Tolerance && certificate.Ksd <= Ceiling))
        {
            double total = Certificate.Total(iterate.Values);
            for (int i = 0; i < diagonal.Length; i++)
            {
                (Iterate.Values[i], Iterate.Products[i]) = (iterate.Values[i] / total, iterate.Products[i] / total);
            }

            Certificate = certificate;
        }
    }
}
