using System.Numerics.Tensors;

namespace SteinPi.Paper;

/// <summary>
/// The zero-variance control variates of Mira, Solgi and Imparato (2013): an expectation is the intercept of a regression on
/// <see cref="SteinPolynomials"/>. Cross-validation chooses each quantity's degree, from 0 to 4 as far as the draws allow.
/// </summary>
internal static class ControlVariates
{
    public static Marginals Estimate(Draws draws)
    {
        int d = draws.Dimension;
        double[][] columns = Columns.Of(draws.Points.Span, d);
        int training = columns[0].Distinct().Count() * (NestedRegression.Folds - 1) / NestedRegression.Folds;
        int degree = SteinPolynomials.HighestDegree(d, training - 1);
        int[] widths = [.. Enumerable.Range(0, degree + 1).Select(each => SteinPolynomials.CountUpTo(each, d))];
        using var regression = new NestedRegression(new SteinPolynomials(draws, degree).Evaluate(draws));
        double[][] weights = [.. widths.Select(width => regression.WeightsAt([1, .. new double[width - 1]]))];

        Marginals plain = Marginals.Of(draws);
        double[][] responses = Responses(columns, plain);
        int[] degrees = regression.CrossValidate(responses, widths);
        return Marginals.From(d, (row, k) => row switch
        {
            Marginals.MeanRow => plain[row, k] + Expect(row, k),
            Marginals.DeviationRow => Expect(row, k) - Math.Pow(Expect(Marginals.MeanRow, k), 2) is > 0 and var variance
                ? Math.Sqrt(variance)
                : plain[row, k],
            _ => Quantile(columns[k], weights[degrees[row * d + k]], Marginals.ProbabilityOf(row)),
        });

        double Expect(int row, int k) => TensorPrimitives.Dot<double>(weights[degrees[row * d + k]], responses[row * d + k]);
    }

    /// <summary>For each of the marginals' figures, the function whose mean decides it: an offset, its square or an indicator.</summary>
    public static double[][] Responses(double[][] columns, Marginals about) =>
        [.. Enumerable.Range(0, Marginals.Rows).SelectMany(row => columns.Select((column, k) => Array.ConvertAll(column, x => row switch
        {
            Marginals.MeanRow => x - about[row, k],
            Marginals.DeviationRow => (x - about[Marginals.MeanRow, k]) * (x - about[Marginals.MeanRow, k]),
            _ => x <= about[row, k] ? 1 : 0,
        })))];

    /// <summary>Negative weights make the distribution function cross a level many times, so this inverts its sorted values.</summary>
    private static double Quantile(double[] values, double[] weights, double probability)
    {
        (values, weights) = ([.. values], [.. weights]);
        Array.Sort(values, weights);
        (double below, int rank) = (0, 0);
        foreach (double weight in weights)
        {
            below += weight;
            rank += below < probability ? 1 : 0;
        }

        return values[Math.Min(rank, values.Length - 1)];
    }
}
