namespace SteinPi.Paper;

/// <summary>A product of distributions on the line.</summary>
internal sealed class Independent(params Factor[] factors) : ExactPosterior
{
    public override int Dimension => factors.Length;

    public static Independent BesideNormals(int normals, Factor first) =>
        new([first, .. Enumerable.Repeat(Factor.StandardNormal, normals)]);

    public override Marginal MarginalOf(int axis) => factors[axis].Marginal;

    public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        double sum = 0;
        for (int k = 0; k < factors.Length; k++)
        {
            (double term, score[k]) = factors[k].At(point[k]);
            sum += term;
        }

        return sum;
    }
}
