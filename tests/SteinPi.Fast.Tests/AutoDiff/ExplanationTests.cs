using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

public class ExplanationTests
{
    private static readonly double[] s_clean = [0.5, 0.25, 0], s_missing = [1, 2, double.NaN];
    private static readonly int[] s_labels = [1, 2, 1];

    // Each takes a parameter, which is 0.5.
    private static readonly Dictionary<string, Func<Parameters, Real, Real>> s_faults = new()
    {
        ["In Normal(y, mean, sd), y[2] is NaN, but must be finite."] = (_, a) => Normal(a, 0, 1) + Normal(s_missing, a, 1),
        ["mean[2] is NaN, but must be finite. The data hold NaN at index 2 of an array of 3."] =
            (_, a) => Normal(s_clean, a * s_missing, 1),
        ["The data hold NaN at row 2, column 1 of a 3 × 2 matrix."] =
            (_, a) => PoissonLog(s_labels, DataMatrix.FromColumns(s_clean, s_missing) * [a, 0]),
        ["In BernoulliLogit(y, logOdds), y[1] is 2, but must be 0 or 1."] = (_, a) => BernoulliLogit(s_labels, a),
        ["In Bernoulli(y, probability), y[1] is 2, but must be 0 or 1."] = (_, a) => Sum(Pointwise.Bernoulli(s_labels, a)),
        ["The lower bound of 'b' is 1, but must be below its upper bound, which is 0."] = (p, _) => Beta(p.Real("b", 1, 0), 2, 2),
        ["sd is -0.5, but must be positive and finite. It depends on the parameters"] = (_, a) => Normal(s_clean, 0, -a),
        ["y[1] is 2, but must be at most trials, which is 1."] = (_, a) => Binomial(s_labels, 1, a),
        ["upper is 0, but must be above lower, which is 1."] = (_, a) => Uniform(a, 1, 0),
        ["y[0] is 0.5, but must be a whole number that is not negative."] = (_, a) => Poisson(s_clean, a),
        ["Beta(y, a, b) is -Infinity at y[2] = 0, a = 2, b = 0.5."] = (_, a) => Beta(s_clean, 2, a),
        ["In OrderedLogistic(y, location, cutpoints), y[1] is 2, but must be a whole number from 0 to 1."] =
            (_, a) => OrderedLogistic(s_labels, a, [0]),
        ["the cutpoints must increase."] = (_, a) => OrderedLogistic(s_labels, a, [1, 0]),
        ["y is 2, but must be a whole number from 0 to 1."] = (_, a) => CategoricalLogit(2, [a, 0]),
        ["the probabilities must sum to 1"] = (_, a) => Categorical(0, [a, a, a]),
        ["concentration[2] is 0, but must be positive"] = (_, a) => Dirichlet([a, 0.25, 0.25], s_clean),
        ["the covariance must be positive definite."] = (_, a) => MultivariateNormal([a, a], 0, [1, 2, 2, 1]),
        ["the factor must be lower triangular"] = (_, a) => MultivariateNormalCholesky([a, a], 0, new([2, 1, 1, 2], 2, 2)),
        ["rows of length 1."] = (_, a) => LkjCholesky(new([1, a, 0, 1], 2, 2), 2),
        ["In LogCcdf.Weibull(y, shape, scale), y[2] is NaN, but must be a number."] = (_, a) => LogCcdf.Weibull(s_missing, a, 1),
        ["LogCdf.Exponential(y, rate) is -Infinity at element 2"] = (_, a) => LogCdf.Exponential(s_clean, a),
        ["In Poisson(y, rate), rate is -0.5"] = (_, a) => Sum(LogSumExp(Pointwise.Uniform(s_clean, 0.3, 1), 0)) + Poisson(1, -a),
        ["In Cauchy(y, location, scale), y[2] is NaN"] = (_, a) => Normal(1, 0, -a) + Cauchy(s_missing, 0, a - 0.5),
        ["log p is NaN, though no density is at fault."] = (_, a) => Normal(a, 0, 1) + Log(-a),
        ["its derivative with respect to a is Infinity."] = (_, a) => Sqrt(a - 0.5),
    };

    public static TheoryData<string> Messages => [.. s_faults.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_rejection_names_its_cause(string message) =>
        Assert.Contains(message, Explain(p => s_faults[message](p, p.Real("a"))));

    [Fact]
    public void A_good_point_needs_no_explanation()
    {
        Assert.NotNull(Explain(p => Normal(s_missing, p.Real("a"), 1)));
        Assert.Null(Explain(p => Sum(LogSumExp(Pointwise.Uniform(s_clean, 0.3, 1), Pointwise.Normal(s_clean, p.Real("a"), 1)))));
    }

    [Fact]
    public void Every_density_has_a_signature_with_its_own_argument_names()
    {
        Type[] classes = [typeof(Densities), typeof(Pointwise), typeof(LogCdf), typeof(LogCcdf)];
        Assert.All(classes.SelectMany(type => type.GetMethods()).Where(method => method.IsStatic), method => Assert.Equal(
            method.GetParameters().Skip(1).Select(parameter => parameter.Name),
            Signature.Of(method.Name).Arguments.Skip(1).Select(argument => argument.Name)));
    }

    private static string Explain(Func<Parameters, Real> logDensity)
    {
        Model model = Model.Create(logDensity);
        return model.ExplainRejection([.. Enumerable.Repeat(0.5, model.Dimension)]);
    }
}
