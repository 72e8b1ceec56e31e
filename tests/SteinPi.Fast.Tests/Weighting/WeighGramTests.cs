using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace SteinPi.Tests;

public class WeighGramTests
{
    [Fact]
    public void A_Stein_Gram_matrix_with_its_repeats_gives_the_optimum_of_the_draws()
    {
        Draws draws = Fixtures.Gaussian(400, 3, seed: 1, repeats: 0.3);
        GramWeighingReport report = Stein.WeighGram(Stein.Gram(draws), [], new double[400]);
        Assert.Equal(SteinStatus.Converged, report.Status);
        Close.Relative(Stein.Weigh(draws).Ksd, Math.Sqrt(report.Objective), 1e-8);
    }

    [Fact]
    public void The_identity_projects_the_linear_term_onto_the_simplex()
    {
        double[] weights = new double[3];
        GramWeighingReport report = Stein.WeighGram([1, 0, 0, 0, 1, 0, 0, 0, 1], [0.9, -2, 0.5], weights);
        Close.Vectors([0.7, 0, 0.3], weights, 1e-12);
        Close.Relative(0.49 + 0.09 - 2 * (0.63 + 0.15), report.Objective, 1e-12);
        Assert.Equal((SteinStatus.Converged, 2), (report.Status, report.Support));
    }

    [Fact]
    public void Any_rank_and_any_linear_term_meet_the_optimality_conditions() =>
        Gen.Select(Gen.Int[1, 60], Gen.Int[0, 70], Gen.Int[-3, 3], Gen.Int[-8, 8], Gen.Int[0, 9999]).Holds(300, sample =>
        {
            var (n, rank, balance, magnitude, seed) = sample;
            var root = CreateMatrix.Dense(n, rank + 1, Fixtures.Normals(n * (rank + 1), seed));
            root.ClearColumn(rank);
            var gram = root.TransposeAndMultiply(root) * Math.Pow(10, magnitude);
            var linear = CreateVector.Dense(Fixtures.Normals(n, seed + 1)) * Math.Pow(10, magnitude + balance);
            AssertOptimal(gram, linear);
        });

    [Fact]
    public void Kernel_quadrature_of_a_normal_with_a_singular_Gaussian_kernel_is_nearly_exact()
    {
        double[] x = Fixtures.Normals(300, seed: 4);
        var gram = CreateMatrix.Dense(300, 300, (i, j) => Math.Exp(-Math.Pow(x[i] - x[j], 2) / 2));
        var embedding = CreateVector.Dense(300, i => Math.Exp(-x[i] * x[i] / 4) / Math.Sqrt(2));
        Assert.InRange(AssertOptimal(gram, embedding).Objective + 1 / Math.Sqrt(3), -1e-12, 1e-6);
    }

    [Fact]
    public void It_takes_a_warm_start_and_a_deadline_and_allocates_nothing()
    {
        double[] gram = Stein.Gram(Fixtures.Gaussian(100, 2, seed: 2)), linear = Fixtures.Normals(100, seed: 3), weights = new double[100];
        using var workspace = new Workspace();
        GramWeighingReport late = workspace.WeighGram(gram, linear, weights, new() { TimeLimit = TimeSpan.Zero });
        Assert.Equal((SteinStatus.OutOfTime, 100), (late.Status, late.Support));

        var warm = new WeighOptions { WarmStart = weights, Threads = 1 };
        GramWeighingReport first = workspace.WeighGram(gram, linear, weights, warm);
        workspace.WeighGram(gram, linear, weights, warm);
        long before = GC.GetAllocatedBytesForCurrentThread();
        GramWeighingReport again = workspace.WeighGram(gram, linear, weights, warm);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(SteinStatus.Converged, again.Status);
        Close.Relative(first.Objective, again.Objective, 1e-10);
    }

    [Theory]
    [InlineData("not symmetric", new[] { 1, 0.5, 0.4, 1 })]
    [InlineData("not positive semi-definite", new[] { 1.0, 2, 2, 1 })]
    [InlineData("not positive semi-definite", new[] { 1.0, 0, 0, -1 })]
    [InlineData("not positive semi-definite", new[] { 0, 1e-30, 1e-30, 1 })]
    [InlineData("row 1, column 0", new[] { 1, 0, double.NaN, 1 })]
    [InlineData("must hold 4 values", new[] { 1.0, 0, 0 })]
    public void A_matrix_that_is_no_Gram_matrix_is_refused(string reason, double[] gram) =>
        Assert.Contains(reason, Assert.Throws<ArgumentException>(nameof(gram), () => Stein.WeighGram(gram, [], new double[2])).Message);

    private static GramWeighingReport AssertOptimal(Matrix<double> gram, Vector<double> linear)
    {
        double[] weights = new double[linear.Count];
        GramWeighingReport report = Stein.WeighGram(gram.ToRowMajorArray(), linear.ToArray(), weights);
        var w = CreateVector.Dense(weights);
        Vector<double> gradient = gram * w - linear;
        double scale = Math.Max(w * gram * w, Math.Abs(w * linear));
        Assert.True(weights.Min() >= 0);
        Close.Absolute(1, weights.Sum(), 1e-13, "sum");
        Close.Absolute(w * gradient - w * linear, report.Objective, 1e-9 * scale, "objective");
        Close.Absolute((w * gradient - gradient.Minimum()) / scale, report.Gap, 1e-8, "gap");
        Assert.Equal((SteinStatus.Converged, true), (report.Status, report.Gap <= 1e-6));
        return report;
    }
}
