using System.Runtime.CompilerServices;
using SteinPi.Kernels;

namespace SteinPi.Weighting;

/// <summary>The KSD of some weights, and gap = 1 − min (K·w)ᵢ / wᵀKw.</summary>
internal readonly record struct Certificate(double Ksd, double Gap)
{
    /// <summary>Worse than any weights.</summary>
    public static Certificate None => new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>From v ≥ 0, which need not sum to 1, and K·v at every point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Certificate Of(ReadOnlySpan<double> values, ReadOnlySpan<double> products)
    {
        double total = 0, energy = 0, least = double.PositiveInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            total += values[i];
            energy += values[i] * products[i];
            least = products[i] < least ? products[i] : least;
        }

        // Where wᵀKw is lost in rounding, all that is certain is that no KSD is negative.
        return new(Discrepancy.Root(energy / total / total), energy > 0 ? Math.Max(1 - least / (energy / total), 0) : 1);
    }
}
