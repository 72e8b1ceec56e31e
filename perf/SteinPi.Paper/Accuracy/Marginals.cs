using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>Estimates or their errors: a row of d means, one of standard deviations, and one for each quantile.</summary>
internal sealed class Marginals(double[] values)
{
    public const int MeanRow = 0;
    public const int DeviationRow = 1;
    public const int FirstQuantileRow = 2;

    public static double[] Probabilities { get; } = [0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975];

    public static int Rows => FirstQuantileRow + Probabilities.Length;

    public double[] Values => values;

    public int Dimension => values.Length / Rows;

    public double this[int row, int axis] => values[row * Dimension + axis];

    public static double ProbabilityOf(int row) => Probabilities[row - FirstQuantileRow];

    public static Marginals From(int dimension, Func<int, int, double> figure) =>
        new([.. Enumerable.Range(0, Rows * dimension).Select(index => figure(index / dimension, index % dimension))]);

    public static Marginals Of(WeightedDraws draws) =>
        new([.. draws.Mean(), .. draws.StandardDeviation(), .. Probabilities.SelectMany(draws.Quantile)]);

    /// <summary>The values of a summary at <see cref="Probabilities"/>.</summary>
    public static Marginals Of(Summary summary) => Of(summary, estimate => estimate.Value);

    public static Marginals Of(Summary summary, Func<Estimate, double> part) => From(summary.Quantities.Count, (row, k) => part(row switch
    {
        MeanRow => summary[k].Mean,
        DeviationRow => summary[k].StandardDeviation,
        _ => summary[k].Quantiles[row - FirstQuantileRow],
    }));

    /// <summary>The plain figures of equally weighted draws.</summary>
    public static Marginals Of(Draws draws)
    {
        double[][] columns = Columns.Of(draws.Points.Span, draws.Dimension);
        return From(draws.Dimension, (row, k) => row switch
        {
            MeanRow => ArrayStatistics.Mean(columns[k]),
            DeviationRow => ArrayStatistics.PopulationStandardDeviation(columns[k]),
            _ => ArrayStatistics.QuantileCustomInplace(columns[k], ProbabilityOf(row), QuantileDefinition.Hazen),
        });
    }

    /// <summary>Reduces the means, the standard deviations and all the quantiles to one number each.</summary>
    public Errors Reduce(Func<IEnumerable<double>, double> reduce) =>
        new(reduce(values[..Dimension]), reduce(values[Dimension..(2 * Dimension)]), reduce(values[(2 * Dimension)..]));
}
