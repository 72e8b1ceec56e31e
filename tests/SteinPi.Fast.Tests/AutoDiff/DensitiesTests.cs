using MathNet.Numerics.LinearAlgebra;
using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Functions;
using Oracle = MathNet.Numerics.Distributions;

namespace SteinPi.Tests;

public class DensitiesTests
{
    // Each takes an outcome and two parameters, which the tests draw from (0.2, 0.9).
    private static readonly Dictionary<string, Case> s_cases = new()
    {
        ["Normal"] = new(Densities.Normal, Pointwise.Normal, (y, a, b) => Oracle.Normal.PDFLn(a, b, y)),
        ["LogNormal"] = new(Densities.LogNormal, Pointwise.LogNormal, (y, a, b) => Oracle.LogNormal.PDFLn(a, b, y), Outside: -1),
        ["StudentT"] = new(
            (y, a, b) => Densities.StudentT(y, a, 2, b),
            (y, a, b) => Pointwise.StudentT(y, a, 2, b),
            (y, a, b) => Oracle.StudentT.PDFLn(2, b, a, y)),
        ["Cauchy"] = new(Densities.Cauchy, Pointwise.Cauchy, (y, a, b) => Oracle.Cauchy.PDFLn(a, b, y)),
        ["Laplace"] = new(Densities.Laplace, Pointwise.Laplace, (y, a, b) => Oracle.Laplace.PDFLn(a, b, y)),
        ["Logistic"] = new(Densities.Logistic, Pointwise.Logistic, (y, a, b) => Oracle.Logistic.PDFLn(a, b, y)),
        ["Uniform"] = new(
            (y, a, b) => Densities.Uniform(y, -a, b + 1),
            (y, a, b) => Pointwise.Uniform(y, -a, b + 1),
            (_, a, b) => -Math.Log(a + b + 1),
            Outside: 5),
        ["Exponential"] = new(
            (y, _, b) => Densities.Exponential(y, b),
            (y, _, b) => Pointwise.Exponential(y, b),
            (y, _, b) => Oracle.Exponential.PDFLn(b, y),
            Outside: -1),
        ["Gamma"] = new(Densities.Gamma, Pointwise.Gamma, (y, a, b) => Oracle.Gamma.PDFLn(a, b, y), Outside: -1),
        ["InverseGamma"] = new(Densities.InverseGamma, Pointwise.InverseGamma, (y, a, b) => Oracle.InverseGamma.PDFLn(a, b, y), -1),
        ["Weibull"] = new(Densities.Weibull, Pointwise.Weibull, (y, a, b) => Oracle.Weibull.PDFLn(a, b, y), Outside: -1),
        ["Beta"] = new(Densities.Beta, Pointwise.Beta, (y, a, b) => Oracle.Beta.PDFLn(a, b, y), Outside: 1.5),
        ["Bernoulli"] = new(
            (y, _, b) => Densities.Bernoulli(y, b),
            (y, _, b) => Pointwise.Bernoulli(y, b),
            (y, _, b) => Oracle.Bernoulli.PMFLn(b, (int)y),
            Outside: 2,
            LargestCount: 1),
        ["BernoulliLogit"] = new(
            (y, a, b) => Densities.BernoulliLogit(y, Logit(b)),
            (y, a, b) => Pointwise.BernoulliLogit(y, Logit(b)),
            (y, _, b) => Oracle.Bernoulli.PMFLn(b, (int)y),
            Outside: 2,
            LargestCount: 1),
        ["Binomial"] = new(
            (y, _, b) => Densities.Binomial(y, 6, b),
            (y, _, b) => Pointwise.Binomial(y, 6, b),
            (y, _, b) => Oracle.Binomial.PMFLn(b, 6, (int)y),
            Outside: 7,
            LargestCount: 6),
        ["BinomialLogit"] = new(
            (y, _, b) => Densities.BinomialLogit(y, 6, Logit(b)),
            (y, _, b) => Pointwise.BinomialLogit(y, 6, Logit(b)),
            (y, _, b) => Oracle.Binomial.PMFLn(b, 6, (int)y),
            Outside: -1,
            LargestCount: 6),
        ["Poisson"] = new(
            (y, _, b) => Densities.Poisson(y, b),
            (y, _, b) => Pointwise.Poisson(y, b),
            (y, _, b) => Oracle.Poisson.PMFLn(b, (int)y),
            Outside: 0.5,
            LargestCount: 400),
        ["PoissonLog"] = new(
            (y, _, b) => Densities.PoissonLog(y, Elementwise<Logarithm>.Apply(b)),
            (y, _, b) => Pointwise.PoissonLog(y, Elementwise<Logarithm>.Apply(b)),
            (y, _, b) => Oracle.Poisson.PMFLn(b, (int)y),
            Outside: -1,
            LargestCount: 20),
        ["NegativeBinomial"] = new(
            Densities.NegativeBinomial,
            Pointwise.NegativeBinomial,
            (y, a, b) => Oracle.NegativeBinomial.PMFLn(b, b / (a + b), (int)y),
            Outside: -1,
            LargestCount: 20),
        ["BetaBinomial"] = new(
            (y, a, b) => Densities.BetaBinomial(y, 6, 20 * a, b),
            (y, a, b) => Pointwise.BetaBinomial(y, 6, 20 * a, b),
            (y, a, b) => Math.Log(Oracle.BetaBinomial.PMF(6, 20 * a, b, (int)y)),
            Outside: 7,
            LargestCount: 6),
        ["ZeroInflated"] = new(
            (y, a, b) => Densities.ZeroInflated(y, b, Pointwise.Poisson(y, a)),
            (y, a, b) => Pointwise.ZeroInflated(y, b, Pointwise.Poisson(y, a)),
            (y, a, b) => Math.Log((y == 0 ? b : 0) + ((1 - b) * Oracle.Poisson.PMF(a, (int)y))),
            Outside: -1,
            LargestCount: 4),
    };

    public static TheoryData<string> Names => [.. s_cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_density_matches_its_oracle_for_any_mix_of_scalars_and_vectors(string name)
    {
        const int N = 7;
        Case density = s_cases[name];
        double[] x = Derivatives.Uniform(3 * N, seed: 2, 0.2, 0.9);
        int[] counts = [.. Enumerable.Range(0, N).Select(i => i * density.LargestCount / 4 % (density.LargestCount + 1))];
        for (int vectors = 0; vectors < 4; vectors++)
        {
            (bool manyA, bool manyB) = (vectors % 2 == 1, vectors >= 2);
            double[] expected = [.. Enumerable.Range(0, N).Select(i =>
                density.Oracle(density.LargestCount > 0 ? counts[i] : x[i], x[N + (manyA ? i : 0)], x[(2 * N) + (manyB ? i : 0)]))];
            Check(expected.Sum(), density.Sum);
            Check(expected[5], (y, a, b) => density.Terms(y, a, b)[5]);
            Check(expected[0], (y, a, b) => density.Sum(y.ToVector()[0], a.ToVector()[0], b.ToVector()[0]));

            void Check(double value, Func<Reals, Reals, Reals, Real> f)
            {
                Model model = Model.Create(p =>
                {
                    RealVector y = p.Vector("y", N), a = p.Vector("a", N), b = p.Vector("b", N);
                    return f(density.LargestCount > 0 ? counts : y, manyA ? a : (Reals)a[0], manyB ? b : (Reals)b[0]);
                });
                Close.Relative(value, Derivatives.Evaluate(model, x)[0], 1e-12, name);
                Derivatives.Check(model, x, name);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_value_outside_the_domain_gives_minus_infinity_or_NaN(string name)
    {
        Case density = s_cases[name];
        double inside = density.LargestCount > 0 ? 0 : 0.5;
        (double, double)[] arguments = [(density.Outside, 0.5), (inside, -2), (inside, double.NaN), (double.NaN, 0.5)];
        foreach ((double y, double b) in arguments)
        {
            Assert.False(Derivatives.Value(() => density.Sum(y, 0.5, b)) > double.NegativeInfinity, $"{y}, {b}");
            Assert.False(Derivatives.Value(() => density.Sum(new[] { y, y }, 0.5, b)) > double.NegativeInfinity, $"{y}, {b}");
        }
    }

    [Fact]
    public void Certain_outcomes_have_log_probability_zero()
    {
        Assert.Equal(0, Densities.Binomial(4, 4, 1).Value);
        Assert.Equal(0, Densities.Bernoulli(0, 0).Value);
        Assert.Equal(0, Densities.Poisson(0, 0).Value);
        Assert.Equal(0, Densities.BernoulliLogit(1, 1000).Value);
        Assert.Equal(-1000, Densities.BernoulliLogit(0, 1000).Value);
    }

    [Fact]
    public void Dirichlet_and_categorical_match_their_oracles()
    {
        double[] y = [0.2, 0.5, 0.3], concentration = [2, 0.5, 3];
        double expected = new Oracle.Dirichlet(concentration).DensityLn(y);
        Close.Relative(expected, Derivatives.Value(() => Densities.Dirichlet(y, concentration)), 1e-13);
        Close.Relative(Math.Log(0.3), Derivatives.Value(() => Densities.CategoricalLogit(2, 4 + Log(y))), 1e-14);
        Assert.Equal(double.NegativeInfinity, Derivatives.Value(() => Densities.Dirichlet(concentration, concentration)));
        Assert.Equal(double.NegativeInfinity, Derivatives.Value(() => Densities.CategoricalLogit(3, y)));
        Derivatives.Check(Model.Create(p => Densities.Dirichlet(p.Simplex("y", 3), p.Vector("a", 3, lower: 0))), Derivatives.Uniform(5, 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(10)]
    public void The_multivariate_normal_matches_dense_algebra(int n)
    {
        Matrix<double> root = Matrix<double>.Build.Random(n, n, seed: n);
        Matrix<double> covariance = root.TransposeAndMultiply(root) + Matrix<double>.Build.DenseIdentity(n);
        var y = Vector<double>.Build.Random(n, seed: 1);
        double expected = -0.5 * (Math.Log((2 * Math.PI * covariance).Determinant()) + ((y - 0.3) * covariance.Solve(y - 0.3)));
        Real LogDensity(Parameters p) => Densities.MultivariateNormal(p.Vector("y", n), p.Real("mean"), p.Vector("covariance", n * n));
        double[] x = [.. y, 0.3, .. covariance.ToRowMajorArray()];

        Close.Relative(expected, Derivatives.Evaluate(Model.Create(LogDensity), x)[0], 1e-13);
        Derivatives.Check(Model.Create(p => Sin(LogDensity(p))), x);
        x[^1] = -1;
        Assert.Equal(double.NaN, Derivatives.Evaluate(Model.Create(LogDensity), x)[0]);
    }

    [Theory]
    [InlineData(1, 5, 1)]
    [InlineData(2, 1, 1)]
    [InlineData(2, 9, 1)]
    [InlineData(3, 14, 1)]
    [InlineData(2, 601, 2000)]
    [InlineData(4, 303, 2000)]
    public void A_hidden_Markov_model_matches_the_forward_algorithm_in_logarithms(int states, int length, double contrast)
    {
        int[] all = [.. Enumerable.Range(0, states)];
        Derivatives.Same(
            p => Square(Build(p, InLogarithms)),
            p => Square(Build(p, (emissions, transitions, initial) => Densities.HiddenMarkov(emissions, transitions, initial))),
            tolerance: 1e-9);

        Real Build(Parameters p, Func<RealVector[], RealVector[], RealVector, Real> likelihood) => likelihood(
            [.. all.Select(k => contrast * p.Vector($"emissions{k}", length))],
            [.. all.Select(k => Softmax(3 * p.Vector($"transitions{k}", states)))],
            Exp(p.Vector("initial", states)));

        Real InLogarithms(RealVector[] emissions, RealVector[] transitions, RealVector initial)
        {
            Real[] alpha = [.. all.Select(k => Log(initial[k]) + emissions[k][0])];
            for (int t = 1; t < length; t++)
            {
                alpha = [.. all.Select(k => emissions[k][t] + LogSumExp([.. all.Select(j => alpha[j] + Log(transitions[j][k]))]))];
            }

            return LogSumExp([.. alpha]);
        }
    }

    private static Reals Logit(Reals p) => Elementwise<Logarithm>.Apply(p / (1 - p));

    private sealed record Case(
        Func<Reals, Reals, Reals, Real> Sum,
        Func<Reals, Reals, Reals, RealVector> Terms,
        Func<double, double, double, double> Oracle,
        double Outside = double.PositiveInfinity,
        int LargestCount = 0);
}
