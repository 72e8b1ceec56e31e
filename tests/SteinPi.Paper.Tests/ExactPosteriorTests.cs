using MathNet.Numerics.Integration;
using SteinPi.Paper;

namespace SteinPi.Tests;

public class ExactPosteriorTests
{
    private static readonly Dictionary<string, ExactPosterior> s_planes = new()
    {
        ["regression"] = new FlatRegression(2, 12),
        ["log-gamma"] = new Independent(Factor.LogGamma(1), Factor.LogGamma(35)),
        ["Student"] = new CorrelatedStudent(2, 5),
        ["funnel"] = new Funnel(2, 1),
        ["deep funnel"] = new Funnel(2, 2),
        ["banana"] = new Banana(),
        ["Laplace"] = new Independent(Factor.StandardNormal, Factor.Laplace),
        ["mixtures"] = new Independent(Factor.Mixture((0.2, -2, 1), (0.8, 2, 1)), Factor.Mixture((0.5, 0, 0.2), (0.5, 0, 1))),
    };

    public static TheoryData<string> Planes => [.. s_planes.Keys];

    public static TheoryData<string> Names => [.. ExactPosterior.All.Select(entry => entry.Name)];

    [Theory]
    [MemberData(nameof(Planes))]
    public void Exact_answers_match_quadrature_of_the_density(string name)
    {
        ExactPosterior posterior = s_planes[name];
        Marginals exact = Truth.Of(posterior).Values;
        (double X, double Width)[][] nodes = [Nodes(exact, 0), Nodes(exact, 1)];
        double[][] masses = [new double[nodes[0].Length], new double[nodes[1].Length]];
        double[] score = new double[2];
        foreach ((int i, (double x, double width)) in nodes[0].Index())
        {
            foreach ((int j, (double y, double height)) in nodes[1].Index())
            {
                double mass = Math.Exp(posterior.LogDensity([x, y], score)) * width * height;
                mass = double.IsNaN(mass) ? 0 : mass;
                (masses[0][i], masses[1][j]) = (masses[0][i] + mass, masses[1][j] + mass);
            }
        }

        for (int k = 0; k < 2; k++)
        {
            (double mean, double deviation) = (exact[Marginals.MeanRow, k], exact[Marginals.DeviationRow, k]);
            Close.Absolute(0, Expect(x => (x - mean) / deviation), 1e-6);
            Close.Absolute(1, Expect(x => Math.Pow((x - mean) / deviation, 2)), 1e-6);
            for (int row = Marginals.FirstQuantileRow; row < Marginals.Rows; row++)
            {
                Close.Absolute(Marginals.ProbabilityOf(row), Expect(x => x <= exact[row, k] ? 1 : 0), 1e-6);
            }

            double Expect(Func<double, double> f) => nodes[k].Zip(masses[k], (node, mass) => f(node.X) * mass).Sum() / masses[k].Sum();
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Scores_are_the_slopes_of_the_log_density(string name)
    {
        ExactPosterior posterior = ExactPosterior.All.Single(entry => entry.Name == name).Create();
        var random = new Random(1);
        Marginal[] marginals = [.. Enumerable.Range(0, posterior.Dimension).Select(posterior.MarginalOf)];
        double[] point = [.. marginals.Select(each => each.Mean + each.Deviation * (random.NextDouble() - 0.5))];
        double[] score = new double[point.Length], unused = new double[point.Length];
        posterior.LogDensity(point, score);
        foreach ((int k, Marginal marginal) in marginals.Index())
        {
            Close.Absolute(score[k] * marginal.Deviation, (At(1e-5) - At(-1e-5)) / 2e-5, 1e-5);

            double At(double step) =>
                posterior.LogDensity([.. point[..k], point[k] + step * marginal.Deviation, .. point[(k + 1)..]], unused);
        }
    }

    /// <summary>The plane cannot show how correlated coefficients enter, so this compares a larger regression with its own draws.</summary>
    [Fact]
    public void Control_variates_recover_a_regression_far_better_than_the_raw_draws()
    {
        var regression = new FlatRegression(5, 200);
        Truth truth = Truth.Of(regression);
        Draws draws = Contender.RawChains(regression, Contender.Shared(1));
        Errors gain = truth.Score(draws) / truth.Score(ControlVariates.Estimate(draws));
        Assert.True(gain is { Mean: > 300, Deviation: > 100, Quantile: > 1.1 }, $"{gain}");
    }

    /// <summary>Gauss–Legendre panels that end at each quantile, and grow geometrically from the median.</summary>
    private static (double X, double Width)[] Nodes(Marginals exact, int k)
    {
        double[] quantiles = [.. Enumerable.Range(Marginals.FirstQuantileRow, Marginals.Probabilities.Length).Select(row => exact[row, k])];
        IEnumerable<double> reaches = Enumerable.Range(-20, 46).Select(power => exact[Marginals.DeviationRow, k] * Math.Pow(1.5, power));
        double[] edges = [.. reaches.SelectMany(reach => (double[])[quantiles[3] - reach, quantiles[3] + reach]).Concat(quantiles).Order()];
        return [.. edges.Zip(edges.Skip(1), (from, to) => new GaussLegendreRule(from, to, 8))
            .SelectMany(rule => rule.Abscissas.Zip(rule.Weights))];
    }
}
