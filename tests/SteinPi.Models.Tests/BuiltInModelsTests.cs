using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using SteinPi.AutoDiff;
using SteinPi.Models;

namespace SteinPi.Tests;

public class BuiltInModelsTests
{
    [Fact]
    public void There_are_39_models_in_order_each_with_its_own_description()
    {
        Assert.Equal(BuiltInModels.Names.Order(StringComparer.Ordinal), BuiltInModels.Names);
        Assert.Equal(39, BuiltInModels.Names.Select(BuiltInModels.Describe).Distinct().Count());
    }

    [Theory]
    [InlineData("garch-garch11", "Did you mean garch11?")]
    [InlineData("ark", "Did you mean arK?")]
    [InlineData("election", "accel_gp, arK")]
    public void An_unknown_name_gets_advice(string name, string advice) =>
        Assert.Contains(advice, Assert.Throws<ArgumentException>(() => BuiltInModels.Describe(name)).Message);

    [Theory]
    [InlineData("garch11", """{"T": 3, "y": [1, 2], "sigma1": 1}""", "'y' must be an array of length 3")]
    [InlineData("garch11", """{"T": 2, "y": [1, 2], "sigma1": 0}""", "'sigma1' must be positive")]
    [InlineData("garch11", """{"T": 2, "y": [1, "NaN"], "sigma1": 1}""", "'y' must be finite")]
    [InlineData("arma11", """{"T": 2000000000, "y": [1]}""", "'y' must be an array of length 2000000000")]
    [InlineData("arK", """{"T": 2, "K": 2, "y": [1, 2]}""", "'K' must be at most 1")]
    [InlineData("blr", """{"N": 1, "D": 2, "X": [[1], [2]], "y": [1]}""", "'X' must be a 1 × 2 array, but is a 2 × 1 array")]
    [InlineData("hmm_example", """{"N": 1, "K": 3, "y": [1]}""", "'K' must be 2")]
    [InlineData("diamonds", """{"prior_only": 1}""", "'prior_only' must be 0")]
    [InlineData("kidscore_mom_work", """{"N": 1, "kid_score": [1], "mom_work": [5]}""", "'mom_work' must be at most 4")]
    [InlineData("logearn_interaction_z", """{"N": 2, "earn": [1, 0]}""", "'earn' must be positive, but element 2 is 0")]
    [InlineData("logearn_interaction_z", """{"N": 2, "earn": [1, 2], "height": [7, 7]}""", "'height' must vary")]
    [InlineData("lotka_volterra", """{"N": 2, "ts": [2, 1]}""", "'ts' must be in increasing order")]
    public void Bad_data_names_the_key(string model, string json, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => BuiltInModels.Create(model, StanData.Parse(json))).Message);

    [Theory]
    [InlineData("[[1, 2, 0], [2, 4, 0], [3, 6, 0], [5, 10, 0]]", 4)]
    [InlineData("[[1, 2, 7], [2, 3, -1]]", 2)]
    public void A_regression_copes_with_collinear_columns_and_too_few_rows(string x, int rows)
    {
        double[] y = ((double[])[1, -2, 4, 3])[..rows], point = [0.3, -0.7, 0.2, 0];
        var data = StanData.Parse($$"""{"N": {{rows}}, "D": 3, "X": {{x}}, "y": [{{string.Join(',', y)}}]}""");
        DataMatrix matrix = data.GetMatrix("X", rows, 3);
        double expected = point[..3].Append(1).Sum(value => Normal.PDFLn(0, 10, value))
            + y.Select((value, i) => Normal.PDFLn(Enumerable.Range(0, 3).Sum(j => matrix[i, j] * point[j]), 1, value)).Sum();
        Close.Relative(expected, BuiltInModels.Create("blr", data).LogDensity(point, new double[4]), 1e-13);
    }

    [Fact]
    public void The_simulated_garch_data_is_fixed_and_fits_the_values_that_made_it()
    {
        StanData data = BuiltInModels.ExampleData("garch11");
        Assert.Equal(data.Json, BuiltInModels.ExampleData("garch11").Json);
        Assert.Null(BuiltInModels.ExampleData("nes"));

        // Under the model the score statistic is roughly χ² with 4 degrees of freedom, whose 99th percentile is 13.3.
        Model model = BuiltInModels.Create("garch11", data);
        double[] truth = new double[4], score = new double[4];
        model.Unconstrain([0.5, 0.2, 0.3, 0.5], truth);
        model.LogDensity(truth, score);
        Matrix<double> information = -Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, 4).Select(j =>
        {
            double[] column = new double[4];
            Assert.True(model.TryHessianVectorProduct(truth, [.. truth.Select((_, i) => i == j ? 1.0 : 0)], column));
            return column;
        }));
        var gradient = Vector<double>.Build.Dense(score);
        Assert.InRange(gradient * information.Solve(gradient), 0, 13.3);
    }
}
