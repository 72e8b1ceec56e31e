using System.Runtime.CompilerServices;

namespace SteinPi.Weighting;

/// <summary>The KSD of some weights, and gap = 1 − min (K·w)ᵢ / wᵀKw.</summary>
internal readonly record struct Certificate(double Ksd, double Gap)
{
    /// <summary>The relative error of one rounding.</summary>
    public const double Roundoff = 1.1e-16;

    /// <summary>Worse than any weights.</summary>
    public static Certificate None => new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>From v ≥ 0, which need not sum to 1, with K·v and K's diagonal at every point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Certificate Of(Iterate iterate, ReadOnlySpan<double> diagonal)
    {
        ReadOnlySpan<double> values = iterate.Values, products = iterate.Products;
        double total = Total(values), energy = 0, noise = 0, least = double.PositiveInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            double weight = values[i] / total;
            energy += weight * products[i];
            noise += Roundoff * weight * diagonal[i] * weight;
            least = products[i] < least ? products[i] : least;
        }

        // Where wᵀKw is lost in rounding, its size is that of the rounding, and all that is certain is that no KSD is negative.
        return energy / total > noise ? new(Math.Sqrt(energy / total), Math.Max(1 - least / energy, 0)) : new(Math.Sqrt(noise), 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Total(ReadOnlySpan<double> values)
    {
        double total = 0;
        foreach (double value in values)
        {
            total += value;
        }

        return total;
    }
}
