using System.Numerics.Tensors;

namespace SteinPi.Paper;

/// <summary>v ~ N(0, spread²), followed by coordinates that are N(0, eᵛ).</summary>
internal sealed class Funnel(int dimension, double spread) : ExactPosterior
{
    public override int Dimension => dimension;

    public override Marginal MarginalOf(int axis) =>
        axis == 0 ? Marginal.StandardNormal.Moved(0, spread) : Marginal.NormalGiven(_ => 0, z => Math.Exp(spread * z / 2));

    public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        double v = point[0], precision = Math.Exp(-v), energy = precision * TensorPrimitives.SumOfSquares(point[1..]) / 2;
        TensorPrimitives.Multiply(point[1..], -precision, score[1..]);
        score[0] = energy - (dimension - 1) / 2.0 - v / (spread * spread);
        return -energy - (dimension - 1) * v / 2 - v * v / (2 * spread * spread);
    }
}
