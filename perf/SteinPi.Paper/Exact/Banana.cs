namespace SteinPi.Paper;

/// <summary>x ~ N(0, 1) and y ~ N(x²/2, 1).</summary>
internal sealed class Banana : ExactPosterior
{
    public override int Dimension => 2;

    public override Marginal MarginalOf(int axis) => axis == 0 ? Marginal.StandardNormal : Marginal.NormalGiven(x => x * x / 2, _ => 1);

    public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        double x = point[0], residual = point[1] - x * x / 2;
        (score[0], score[1]) = (residual * x - x, -residual);
        return -(x * x + residual * residual) / 2;
    }
}
