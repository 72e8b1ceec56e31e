namespace SteinPi.Paper;

/// <summary>A multivariate Student t whose scale matrix is that of an autoregression with unit variances.</summary>
internal sealed class CorrelatedStudent(int dimension, double freedom) : ExactPosterior
{
    private const double Correlation = 0.7;

    public override int Dimension => dimension;

    public override Marginal MarginalOf(int axis) => Marginal.Student(freedom);

    public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        double distance = point[0] * point[0];
        score[0] = point[0];
        for (int k = 1; k < dimension; k++)
        {
            double innovation = point[k] - Correlation * point[k - 1];
            score[k] = innovation / (1 - Correlation * Correlation);
            score[k - 1] -= Correlation * score[k];
            distance += innovation * score[k];
        }

        foreach (ref double slope in score)
        {
            slope *= -(freedom + dimension) / (freedom + distance);
        }

        return -(freedom + dimension) / 2 * Math.Log(1 + distance / freedom);
    }
}
