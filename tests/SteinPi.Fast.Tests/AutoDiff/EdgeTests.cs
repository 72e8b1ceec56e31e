using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

/// <summary>Values, slopes and curvatures at the edges of domains, on the tape and in lanes.</summary>
public class EdgeTests
{
    private static readonly double[] s_zeroAndTwo = [0, 2];

    [Fact]
    public void An_infinite_slope_times_zero_is_zero() =>
        Has(a => Sum(Sqrt((RealVector)s_zeroAndTwo * Exp(a))), 0.3, 1.643082, 0.821541, 0.410771);

    [Fact]
    public void An_interval_far_above_the_mean_is_accurate() =>
        Has(a => LogInterval.Normal(39, 40, a, 1), 0, -765.083157, 39.025607, -0.999345);

    [Theory]
    [InlineData(3e3)]
    [InlineData(1e8)]
    [InlineData(1e10)]
    public void The_beta_distribution_function_is_accurate_at_large_shapes(double shape) =>
        Has(a => LogCdf.Beta(0.5, Exp(a), Exp(a)), Math.Log(shape), Math.Log(0.5), 0, 0, tolerance: 1e-4);

    [Theory]
    [InlineData(-7)]
    [InlineData(-0.5)]
    [InlineData(2)]
    public void Large_shapes_agree_with_sums_of_probabilities(double sds)
    {
        (double x, double p) = (2500 + (50 * sds), 0.25 + (0.00433 * sds));
        Close.Relative(
            Enumerable.Range(2500, 3000).Sum(k => MathNet.Numerics.Distributions.Poisson.PMF(x, k)),
                Math.Exp(LogCdf.Gamma(x, 2500, 1).Value), 1e-9);
        Close.Relative(
            Enumerable.Range(2500, 3000).Sum(k => MathNet.Numerics.Distributions.Binomial.PMF(p, 9999, k)),
                Math.Exp(LogCdf.Beta(p, 2500, 7500).Value), 1e-9);
    }

    [Theory]
    [InlineData(-1.2)]
    [InlineData(0)]
    public void An_outcome_outside_one_component_of_a_mixture_counts_for_the_other(double y)
    {
        double[] outcome = [y];
        Func<Real, RealVector>[] components =
        [
            a => Pointwise.Gamma(outcome, a, a), a => Pointwise.LogNormal(outcome, a, a), a => Pointwise.Weibull(outcome, a, a),
            a => Pointwise.InverseGamma(outcome, a, a), a => Pointwise.Beta(outcome, a, a),
        ];
        Assert.All(components, component => Has(a => LogSumExp(-a * a, component(a)[0]), 2, -4, -4, -2));
    }

    [Fact]
    public void The_negative_binomial_is_the_same_on_the_log_scale()
    {
        int[] y = [0, 3, 250];
        Has(a => Densities.NegativeBinomialLog(y, a, a) - Densities.NegativeBinomial(y, Exp(a), a), 2.5, 0, 0, 0);
    }

    [Fact]
    public void Bad_data_in_a_loop_is_named_with_its_line_and_its_pass()
    {
        double[] y = [1, 2, double.NaN, 4];
        Model model = Model.Create(p => p.Real("a") is var a ? y.Aggregate((Real)0, (sum, each) => sum + Densities.Normal(each, a, 1)) : 0);
        BadDataException error = Assert.Throws<BadDataException>(() => Stein.Sample(model));
        Assert.Equal(("Normal", "y", 2), (error.Density, error.Argument, error.Index));
        Assert.Matches(@"EdgeTests\.cs, line \d+", error.Message);
    }

    private static void Has(Func<Real, Real> function, double at, double value, double slope, double curvature, double tolerance = 2e-6)
    {
        Model model = Model.Create(p => function(p.Real("a")));
        double[] score = new double[1], product = new double[1];
        double taped = model.LogDensity([at], score);
        Assert.True(model.TryHessianVectorProduct([at], [1], product));
        Draws lanes = Stein.Score(model, Enumerable.Range(0, 32).Select(i => at + (i * 1e-9)).ToArray());
        Assert.All(
            new[] { taped - value, score[0] - slope, product[0] - curvature, lanes.LogDensities.Span[0] - value,
                lanes.Scores.Span[0] - slope },
            miss => Close.Absolute(0, miss, tolerance));
    }
}
