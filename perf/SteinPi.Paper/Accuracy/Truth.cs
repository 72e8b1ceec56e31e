using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>A posterior's reference values on the unconstrained scale. They score a run and take no part in it.</summary>
internal sealed class Truth
{
    private static readonly double[] s_probabilities = [0.05, 0.25, 0.5, 0.75, 0.95];

    private readonly double[] _means;
    private readonly double[] _deviations;
    private readonly double[][] _quantiles;

    public Truth(Problem problem)
    {
        JsonNode? moments = problem.Reference["unconstrained_moments"];
        (_means, _deviations) = (Read("mean"), Read("sd"));
        int d = _means.Length;
        double[] gold = problem.GoldDraws;
        _quantiles = Quantiles(gold, d);

        // Two halves of the gold standard differ by twice the standard error of the whole.
        double quantileFloor =
            Distance(Quantiles(gold[..(gold.Length / d / 2 * d)], d), Quantiles(gold[(gold.Length / d / 2 * d)..], d)) / 2;
        double[][] zero = [new double[d]];
        Floor = new(Distance([Read("mean_standard_error")], zero), Distance([Read("sd_standard_error")], zero), quantileFloor);

        double[] Read(string key) =>
            [.. (moments?[key] ?? throw new InvalidDataException($"The reference of {problem.Name} has no {key}."))
                .AsArray().GetValues<double>()];
    }

    /// <summary>The references' own standard errors, below which no error can be seen.</summary>
    public Errors Floor { get; }

    public Errors Score(WeightedDraws draws) => new(
        Distance([draws.Mean()], [_means]),
        Distance([draws.StandardDeviation()], [_deviations]),
        Distance([.. s_probabilities.Select(draws.Quantile)], _quantiles));

    /// <summary>Scores equally weighted rows, one in every <paramref name="stride"/>.</summary>
    public Errors Score(Draws draws, int stride = 1)
    {
        double[][] columns = Columns(draws.Points.ToArray(), draws.Dimension, stride);
        return new(
            Distance([[.. columns.Select(ArrayStatistics.Mean)]], [_means]),
            Distance([[.. columns.Select(ArrayStatistics.PopulationStandardDeviation)]], [_deviations]),
            Distance(Quantiles(columns), _quantiles));
    }

    private static double[][] Columns(double[] points, int d, int stride) =>
        [.. Enumerable.Range(0, d).Select(k =>
            Enumerable.Range(0, points.Length / d / stride).Select(row => points[row * stride * d + k]).ToArray())];

    private static double[][] Quantiles(double[] points, int d) => Quantiles(Columns(points, d, 1));

    private static double[][] Quantiles(double[][] columns) =>
        [.. s_probabilities.Select(probability =>
            columns.Select(column => ArrayStatistics.QuantileInplace(column, probability)).ToArray())];

    /// <summary>The root mean square difference over some rows of d values, in posterior standard deviations.</summary>
    private double Distance(double[][] estimates, double[][] references) =>
        estimates.Zip(references).SelectMany(pair => _deviations.Select((unit, k) => (pair.First[k] - pair.Second[k]) / unit))
            .RootMeanSquare();
}
