namespace SteinPi.Tests;

/// <summary>
/// Checks a result by recomputing its certificate from the whole Gram matrix, so that the solver's word counts for nothing.
/// </summary>
internal static class Optimality
{
    /// <summary>The weights are on the simplex, and their reported KSD and gap are true.</summary>
    public static void AssertTrue(WeightedDraws result, WeighOptions options, double[]? gram = null)
    {
        Assert.All(result.Weights, weight => Assert.True(weight > 0));
        Assert.Equal(result.Indices.Distinct().Order(), result.Indices);
        Close.Absolute(1, result.Weights.Sum(), 1e-13, "sum");

        int n = result.Draws.Count;
        gram ??= Stein.Gram(result.Draws, options);
        double[] products = [.. Enumerable.Range(0, n).Select(i => Weighted(result, j => gram[i * n + j]))];
        double energy = Weighted(result, i => products[i]);
        double rounding = 1e-15 * Math.Pow(Weighted(result, i => Math.Sqrt(gram[i * n + i])), 2);
        Close.Absolute(energy, result.Ksd * result.Ksd, 1e-12 * energy + rounding, "squared KSD");
        if (energy > 100 * rounding)
        {
            double gap = 1 - products.Min() / energy;
            Close.Absolute(gap, result.Gap!.Value, (1e-9 + 10 * rounding / energy) * Math.Max(gap, 1), "gap");
        }
    }

    /// <summary>They also meet the tolerance, and say so.</summary>
    public static void AssertConverged(WeightedDraws result, WeighOptions options, double[]? gram = null)
    {
        Assert.Equal(SteinStatus.Converged, result.Status);
        Assert.InRange(result.Gap!.Value, 0, options.Tolerance ?? 1e-6);
        AssertTrue(result, options, gram);
    }

    public static double[] Spread(this WeightedDraws result)
    {
        double[] weights = new double[result.Draws.Count];
        foreach ((int row, double weight) in result.Indices.Zip(result.Weights))
        {
            weights[row] = weight;
        }

        return weights;
    }

    private static double Weighted(WeightedDraws result, Func<int, double> value)
    {
        double sum = 0;
        for (int k = 0; k < result.Indices.Count; k++)
        {
            sum += result.Weights[k] * value(result.Indices[k]);
        }

        return sum;
    }
}
