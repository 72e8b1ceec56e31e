using MathNet.Numerics.LinearAlgebra;

namespace SteinPi.Tests;

public class GeometryTests
{
    [Fact]
    public void The_whitened_discrepancy_ignores_units_correlation_and_offset()
    {
        Draws draws = Fixtures.Gaussian(300, 3, seed: 1, repeats: 0.3);
        var map = Fixtures.Matrix(3, 3, [1e-3, 2e-3, 0, 1, -1, 0.5, 1e4, 3e3, 2e4]);
        double[] points = [.. draws.Points.ToArray().Chunk(3).SelectMany(x => map * CreateVector.Dense(x) + 5)];
        double[] scores = [.. draws.Scores.ToArray().Chunk(3).SelectMany(s => map.Transpose().Solve(CreateVector.Dense(s)))];
        var options = new SteinOptions { Kernel = SteinKernel.Kgm(3) };
        Close.Relative(Stein.Discrepancy(draws, options), Stein.Discrepancy(new(points, scores, 3), options), 1e-9);
    }

    [Fact]
    public void The_whitened_geometry_holds_the_moments_of_many_draws()
    {
        Draws draws = Fixtures.Gaussian(20_001, 2, seed: 2);
        FittedGeometry geometry = Stein.FitGeometry(draws, new() { Geometry = Geometry.Whitened(lengthScale: 2) });
        var rows = Fixtures.Matrix(draws.Count, 2, draws.Points.ToArray());
        Vector<double> mean = rows.ColumnSums() / draws.Count;
        var covariance = (rows.TransposeThisAndMultiply(rows) - draws.Count * mean.OuterProduct(mean)) / (draws.Count - 1);
        Close.Vectors(mean.ToArray(), geometry.Center, 1e-10);
        Close.Vectors(covariance.Cholesky().Factor.ToRowMajorArray(), geometry.Scale, 1e-12);
        Assert.Equal([0.25, 0, 0, 0.25], geometry.Precision.ToArray());
    }

    [Theory]
    [InlineData("one row", new[] { 1.0, 2 }, 2, "constant")]
    [InlineData("equal rows", new[] { 0.1, 2, 0.1, 2, 0.1, 2, 0.1, 2 }, 2, "constant")]
    [InlineData("constant column", new[] { 1, 0.1, 2, 0.1, 4, 0.1, 3, 0.1 }, 2, "unscaled: x.2.")]
    [InlineData("d > n", new[] { 1.0, 2, 3, 2, 5, 4 }, 3, "singular")]
    [InlineData("dependent columns", new[] { 0.1, 0.3, 0.2, 0.6, 0.7, 2.1, 0.4, 1.2 }, 2, "singular")]
    public void Degenerate_draws_get_a_right_answer_and_a_warning(string what, double[] points, int d, string warning)
    {
        var draws = new Draws(points, points.Select(x => -x).ToArray(), d);
        using var workspace = new Workspace();
        double ksd = workspace.Discrepancy(draws.View);
        double[,] gram = ScalarKernel.Gram(draws, SteinKernel.Langevin(), Stein.FitGeometry(draws));
        Close.Relative(ScalarKernel.Ksd(gram, [.. Enumerable.Repeat(1.0, draws.Count)]), ksd, 1e-12, what);
        Assert.Contains(workspace.Warnings, text => text.Contains(warning));
    }

    [Fact]
    public void Geometries_that_cannot_be_fitted_say_why()
    {
        var constant = new Draws(new[] { 1, 0.1, 2, 0.1, 4, 0.1 }, new double[6], 2);
        var equal = new Draws(new[] { 1.0, 1, 1 }, new double[3], 1);
        AssertRefused("Column 1", () => Stein.Discrepancy(constant, new() { Geometry = Geometry.Median() }));
        AssertRefused("singular", () => Stein.Discrepancy(constant, new() { Geometry = Geometry.SampleCovariance(standardize: false) }));
        AssertRefused("median distance", () => Stein.Discrepancy(equal, new() { Geometry = Geometry.ScaledMedian(standardize: false) }));
        AssertRefused("dimension 2", () => Stein.Discrepancy(equal, new() { Geometry = Fixtures.RandomGeometry(2, 1) }));
    }

    [Fact]
    public void A_bad_precision_is_refused()
    {
        AssertRefused("not positive definite", () => new FittedGeometry([1, 2, 2, 1], [0, 0]));
        AssertRefused("not positive definite", () => new FittedGeometry([1, 1, 1, 1], [0, 0]));
        AssertRefused("not symmetric", () => new FittedGeometry([1, 0.5, 0, 1], [0, 0]));
        AssertRefused("4 values", () => new FittedGeometry([1, 1], [0, 0]));
        AssertRefused("lower triangular", () => new FittedGeometry([1, 0, 0, 1], [0, 0], [1, 1, 0, 1]));
    }

    [Fact]
    public void Bad_draws_are_refused_with_their_place()
    {
        double[] good = [1, 2, 3, 5, 4, 4];
        AssertRefused("no draws", () => new Draws(default, default, 2));
        AssertRefused("whole number of rows", () => new Draws(good, good, 4));
        AssertRefused("6 scores", () => new Draws(good, good.AsMemory(0, 4), 2));
        AssertRefused("no scores", () => Stein.Discrepancy(new(good, default, 2)));
        AssertRefused("row 1, column 0", () => Stein.Discrepancy(new(new[] { 1, 2, double.NaN, 5, 4, 4 }, good, 2)));
        AssertRefused("row 2, column 1", () => Stein.Discrepancy(new(good, new[] { 1, 2, 3, 5, 4, double.PositiveInfinity }, 2)));
        AssertRefused("row 1", () => Stein.Discrepancy(new(good, new[] { 1, 2, 1e200, 5, 4, 4 }, 2)));
        AssertRefused("overflows", () => Stein.Discrepancy(new(new[] { 1, 2, 1e200, 5, 4, 4 }, good, 2)));
        AssertRefused("negative", () => Stein.WeightedDiscrepancy(new(good, good, 2), [1, -1, 1]));
        AssertRefused("sum", () => Stein.WeightedDiscrepancy(new(good, good, 2), [0, 0, 0]));
    }

    private static void AssertRefused(string message, Func<object> call) =>
        Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(call).Message);
}
