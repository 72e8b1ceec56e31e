using MathNet.Numerics;
using SteinPi.AutoDiff;
using Oracle = MathNet.Numerics.Distributions;

namespace SteinPi.Tests;

public class VariatesTests
{
    private const int Count = 10_000;

    private static readonly Dictionary<string, (Func<Variates, double> Draw, Func<double, double> Cdf)> s_cases = new()
    {
        ["Normal"] = (v => v.Normal(1, 2), y => Oracle.Normal.CDF(1, 2, y)),
        ["LogNormal"] = (v => v.LogNormal(1, 2), y => Oracle.LogNormal.CDF(1, 2, y)),
        ["StudentT"] = (v => v.StudentT(1.5, 1, 2), y => Oracle.StudentT.CDF(1, 2, 1.5, y)),
        ["Cauchy"] = (v => v.Cauchy(1, 2), y => Oracle.Cauchy.CDF(1, 2, y)),
        ["Laplace"] = (v => v.Laplace(1, 2), y => Oracle.Laplace.CDF(1, 2, y)),
        ["Logistic"] = (v => v.Logistic(1, 2), y => SpecialFunctions.Logistic((y - 1) / 2)),
        ["Uniform"] = (v => v.Uniform(-1, 2), y => (y + 1) / 3),
        ["Exponential"] = (v => v.Exponential(2), y => Oracle.Exponential.CDF(2, y)),
        ["Gamma"] = (v => v.Gamma(1.2, 2), y => Oracle.Gamma.CDF(1.2, 2, y)),
        ["Gamma, small shape"] = (v => v.Gamma(0.2, 2), y => Oracle.Gamma.CDF(0.2, 2, y)),
        ["Gamma, huge shape"] = (v => v.Gamma(1e16, 1), y => Oracle.Normal.CDF(1e16, 1e8, y)),
        ["InverseGamma"] = (v => v.InverseGamma(3, 2), y => Oracle.InverseGamma.CDF(3, 2, y)),
        ["Weibull"] = (v => v.Weibull(3, 2), y => Oracle.Weibull.CDF(3, 2, y)),
        ["Beta"] = (v => v.Beta(0.5, 2), y => Oracle.Beta.CDF(0.5, 2, y)),
        ["Bernoulli"] = (v => v.Bernoulli(0.3), Table(0.7, 0.3)),
        ["BernoulliLogit"] = (v => v.BernoulliLogit(Math.Log(3)), Table(0.25, 0.75)),
        ["Binomial"] = (v => v.Binomial(40, 0.1), y => Oracle.Binomial.CDF(0.1, 40, y)),
        ["Binomial, many trials"] = (v => v.Binomial(2_000_000_000, 1e-9), y => Oracle.Poisson.CDF(2, y)),
        ["BinomialLogit"] = (v => v.BinomialLogit(300, Math.Log(3)), y => Oracle.Binomial.CDF(0.75, 300, y)),
        ["BetaBinomial"] = (v => v.BetaBinomial(2, 1, 2), Table(1 / 2.0, 1 / 3.0, 1 / 6.0)),
        ["Poisson"] = (v => v.Poisson(17), y => Oracle.Poisson.CDF(17, y)),
        ["Poisson, huge rate"] = (v => v.Poisson(1e9), y => Oracle.Normal.CDF(1e9, Math.Sqrt(1e9), y)),
        ["PoissonLog"] = (v => v.PoissonLog(5), y => Oracle.Poisson.CDF(Math.Exp(5), y)),
        ["NegativeBinomial"] = (v => v.NegativeBinomial(6, 2), y => Oracle.NegativeBinomial.CDF(2, 0.25, y)),
        ["NegativeBinomialLog"] = (v => v.NegativeBinomialLog(Math.Log(6), 2), y => Oracle.NegativeBinomial.CDF(2, 0.25, y)),
        ["ZeroInflated"] = (v => v.ZeroInflated(0.3, v.Poisson(2)), y => 0.3 + (0.7 * Oracle.Poisson.CDF(2, y))),
        ["Categorical"] = (v => v.Categorical([0, 0.2, 0.5, 0.3, 0]), Table(0, 0.2, 0.5, 0.3)),
        ["CategoricalLogit"] = (v => v.CategoricalLogit([900, 900 + Math.Log(3)]), Table(0.25, 0.75)),
        ["OrderedLogistic"] = (v => v.OrderedLogistic(1, [1, 1 + Math.Log(4)]), Table(0.5, 0.3, 0.2)),
        ["Dirichlet"] = (v => v.Dirichlet([1, 0.5, 3])[1], y => Oracle.Beta.CDF(0.5, 4, y)),
        ["MultivariateNormal"] = (v => v.MultivariateNormal([1, 2], [4, 0, -1, 3]).Sum(), y => Oracle.Normal.CDF(3, Math.Sqrt(5), y)),
        ["MultivariateNormalCholesky"] = (v => v.MultivariateNormalCholesky([1, 2], [1, 2, 0, 4]).Sum(), y => Oracle.Normal.CDF(3, 5, y)),

        // Every correlation of a 3 × 3 matrix is Beta(shape + ½, shape + ½) on (−1, 1). This is the one between rows 2 and 3.
        ["LkjCholesky"] =
            (v => v.LkjCholesky(3, 0.7) is var l ? (l[1] * l[2]) + (l[4] * l[5]) : 0, y => Oracle.Beta.CDF(1.2, 1.2, (y + 1) / 2)),
    };

    public static TheoryData<string> Names => [.. s_cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Draws_follow_their_distribution(string name)
    {
        var variates = new Variates(seed: 1);
        double[] draws = [.. Enumerable.Range(0, Count).Select(_ => s_cases[name].Draw(variates)).Order()];
        for (int i = 50; i < Count; i += 100)
        {
            // Kolmogorov's bound at the 0.1% level.
            Close.Absolute(s_cases[name].Cdf(draws[i]), (Array.LastIndexOf(draws, draws[i]) + 1.0) / Count, 1.95 / Math.Sqrt(Count), name);
        }
    }

    [Fact]
    public void Every_density_of_independent_outcomes_is_covered() =>
        Assert.Equal(["HiddenMarkov"], typeof(Densities).GetMethods().Where(m => m.IsStatic).Select(m => m.Name).Except(s_cases.Keys));

    [Fact]
    public void The_seed_decides_the_draws()
    {
        Assert.Equal(new Variates(5).Gamma(2, 1), new Variates(5).Gamma(2, 1));
        Assert.NotEqual(new Variates(5).Gamma(2, 1), new Variates(6).Gamma(2, 1));
    }

    [Fact]
    public void Edges_are_exact_and_bad_arguments_are_named()
    {
        var v = new Variates(1);
        Assert.Equal((0, 1000, 0, 0), (v.Binomial(1000, 0), v.Binomial(1000, 1), v.Poisson(0), v.NegativeBinomial(0, 1)));
        Close.Absolute(1, v.Dirichlet([1e-5, 1e-5]).Sum(), 1e-15);
        Assert.Throws<ArgumentOutOfRangeException>("sd", () => v.Normal(0, -1));
        Assert.Throws<ArgumentOutOfRangeException>("upper", () => v.Uniform(1, 0));
        Assert.Throws<ArgumentOutOfRangeException>("rate", () => v.Poisson(double.NaN));
        Assert.Throws<ArgumentException>("probabilities", () => v.Categorical([0.5, 0.4]));
        Assert.Throws<ArgumentException>("covariance", () => v.MultivariateNormal([0, 0], [1, 2, 2, 1]));
        Assert.Throws<ArgumentException>("factor", () => v.MultivariateNormalCholesky([0, 0], [1, 0, 2, 4]));
        Assert.Throws<OverflowException>(() => v.PoissonLog(30));
    }

    private static Func<double, double> Table(params double[] probabilities) => y => probabilities.Take((int)y + 1).Sum();
}
