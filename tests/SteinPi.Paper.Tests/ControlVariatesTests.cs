using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using SteinPi.Paper;

namespace SteinPi.Tests;

public class ControlVariatesTests
{
    [Fact]
    public void Every_polynomial_has_mean_zero_under_quadrature()
    {
        double[] axis = [.. Enumerable.Range(-40, 121).Select(step => step / 4.0)];
        Draws grid = new Banana().Evaluate([.. axis.SelectMany(x => axis.SelectMany(y => (double[])[x, y]))]);
        var polynomials = new SteinPolynomials(Contender.RawChains(new Banana(), Contender.Shared(1)), degree: 4);
        double[] masses = [.. grid.LogDensities.ToArray().Select(Math.Exp)];
        double[][] features = polynomials.Evaluate(grid);
        Assert.Equal(15, features.Length);
        Assert.All(features[1..], feature => Close.Absolute(0, feature.Zip(masses, (f, mass) => f * mass).Sum() / masses.Sum(), 1e-5));
    }

    [Fact]
    public void Nested_fits_are_least_squares_and_validation_finds_the_true_width()
    {
        var noise = new Normal(new Random(3));
        Matrix<double> x = CreateMatrix.Random<double>(203, 60, noise);
        Vector<double> unrelated = CreateVector.Random<double>(203, noise), related = unrelated + 3 * x.Column(19);
        using var regression = new NestedRegression(x.ToColumnArrays());
        double intercept = CreateVector.Dense(regression.WeightsAt([1, .. new double[19]])) * related;
        Close.Absolute(x.SubMatrix(0, 203, 0, 20).QR().Solve(related)[0], intercept, 1e-10);
        Assert.Equal([0, 1], regression.CrossValidate([unrelated.ToArray(), related.ToArray()], [1, 20, 60]));
    }
}
