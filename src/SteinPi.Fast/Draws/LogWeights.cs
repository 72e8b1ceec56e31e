using System.Numerics.Tensors;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>Importance weights that are known by their logarithms. −∞ is a weight of zero; none may be NaN or +∞.</summary>
internal static class LogWeights
{
    /// <summary>weights ← exp(logWeights), scaled to sum to 1. The two may be one span.</summary>
    /// <returns>The logarithm of their sum before scaling. It is −∞ if all are zero, and they are left so.</returns>
    public static double Normalize(ReadOnlySpan<double> logWeights, Span<double> weights)
    {
        double largest = TensorPrimitives.Max(logWeights);
        if (double.IsNegativeInfinity(largest))
        {
            weights.Clear();
            return largest;
        }

        TensorPrimitives.Subtract(logWeights, largest, weights);
        TensorPrimitives.Exp<double>(weights, weights);
        double sum = Vectors.Sum(weights);
        Vectors.Scale(1 / sum, weights);
        return largest + Math.Log(sum);
    }

    /// <summary>Kish's 1/Σw², of weights that sum to 1: as many equally weighted draws would be worth as much.</summary>
    public static double EffectiveCount(ReadOnlySpan<double> weights) => Vectors.LongDot(weights, weights) is > 0 and var sum ? 1 / sum : 0;
}
