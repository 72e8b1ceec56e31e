using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SteinPi.Paper;

namespace SteinPi.Tests;

public class PosteriorDbTests
{
    private static PosteriorDb Database => new(Prerequisite.Shared("posteriordb"));

    [Fact]
    public void Lists_the_rows_of_the_published_table() => Assert.Equal(Database.Published.Keys, PosteriorDb.Names);

    [Theory]
    [InlineData("garch-garch11")]
    [InlineData("hmm_example-hmm_example")]
    [InlineData("eight_schools-eight_schools_noncentered")]
    public void Derives_the_centre_and_curvature_that_Stan_gives(string name)
    {
        Problem problem = Database.Load(name);
        Close.Vectors(Numbers(problem.Reference["centre"]), problem.Geometry.Center, 1e-10);
        Close.Vectors(StanCurvature(problem).ToRowMajorArray(), problem.Geometry.Precision, 1e-8);
    }

    [Fact]
    public void Replaces_an_indefinite_curvature_by_the_nearest_definite_one()
    {
        Problem problem = Database.Load("eight_schools-eight_schools_centered");
        Matrix<double> curvature = StanCurvature(problem);
        Assert.True(curvature.Evd().D.Diagonal().Minimum() < 0);

        // Higham (1988): the mean of the matrix and its symmetric polar factor.
        var svd = curvature.Svd();
        Close.Vectors(((curvature + svd.VT.Transpose() * svd.W * svd.VT) / 2).ToRowMajorArray(), problem.Geometry.Precision, 1e-8);
    }

    [Fact]
    public void Takes_the_draws_of_accel_gp_from_their_substitute() =>
        Assert.Equal(1000 * 66, Database.Load("mcycle_gp-accel_gp").GoldDraws.Length);

    private static double[] Numbers(JsonNode array) => [.. array.AsArray().GetValues<double>()];

    private static Matrix<double> StanCurvature(Problem problem) =>
        CreateMatrix.DenseOfRowArrays(problem.Reference["negative_hessian_at_centre"].AsArray().Select(Numbers));
}
