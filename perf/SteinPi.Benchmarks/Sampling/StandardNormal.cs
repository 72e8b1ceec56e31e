using SteinPi.Numerics;

namespace SteinPi.Benchmarks;

/// <summary>The cheapest target there is, so that what remains is the sampler's own cost.</summary>
internal sealed class StandardNormal(int dimension, bool hasProduct = true) : Target
{
    public override int Dimension => dimension;

    public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        Negate(point, score);
        return -0.5 * Vectors.Dot(point, point);
    }

    public override bool TryHessianVectorProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> product)
    {
        if (hasProduct)
        {
            Negate(direction, product);
        }

        return hasProduct;
    }

    private static void Negate(ReadOnlySpan<double> source, Span<double> destination)
    {
        for (int k = 0; k < source.Length; k++)
        {
            destination[k] = -source[k];
        }
    }
}
