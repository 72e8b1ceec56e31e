using System.Text.Json;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace SteinPi.Tests;

public class KernelTests
{
    private static readonly JsonElement s_reference =
        ReferenceData.Json(Path.Combine(Prerequisite.RepositoryRoot, "tests/SteinPi.Fast.Tests/Kernels/kernels.json"));

    [Theory]
    [MemberData(nameof(Fixtures.Widths), MemberType = typeof(Fixtures))]
    public void Gram_matrices_match_80_digit_references(int bits)
    {
        foreach (JsonElement expected in s_reference.GetProperty("scalar").EnumerateArray())
        {
            var (kernel, geometry) = Parse(expected);
            var draws = new Draws(expected.Numbers("points"), expected.Numbers("scores"), geometry.Dimension);
            AssertGram(expected.Numbers("gram"), draws, new() { Kernel = kernel, Geometry = geometry }, bits, 1e-11);
        }
    }

    [Fact]
    public void The_diagonal_and_its_gradient_match_80_digit_references()
    {
        foreach (JsonElement expected in s_reference.GetProperty("scalar").EnumerateArray())
        {
            var (kernel, geometry) = Parse(expected);
            int d = geometry.Dimension;
            double[] point = expected.Numbers("points")[..d], gradient = new double[d];
            var target = new Quadratic(point, expected.Numbers("scores")[..d], expected.Numbers("hessian_at_first_point"), exact: true);
            Close.Relative(expected.Numbers("gram")[0], Stein.Diagonal(target, point, gradient, kernel, geometry), 1e-11);
            Close.Vectors(expected.Numbers("diagonal_gradient_at_first_point"), gradient, 1e-11);
        }
    }

    [Theory]
    [InlineData("langevin")]
    [InlineData("kgm")]
    [InlineData("riemann")]
    public void In_whitened_coordinates_the_gradient_is_the_slope_of_the_Gram_diagonal(string name)
    {
        SteinKernel kernel = name switch
        {
            "kgm" => SteinKernel.Kgm(4),
            "riemann" => SteinKernel.Riemann(new Fisher([1, -2, 3])),
            _ => SteinKernel.Langevin(),
        };
        var geometry = new FittedGeometry([2, 0.5, 0.5, 1], [0.1, -0.2], [0.5, 0, 0.3, 2]);
        double[] point = [0.4, 0.7], gradient = new double[2];
        var target = new Quadratic([0, 0], [1, -1], [-3, 1, 1, -2], exact: false);
        double Diagonal(double dx, double dy)
        {
            double[] moved = [point[0] + dx, point[1] + dy], score = new double[2];
            target.LogDensity(moved, score);
            return Stein.Gram(new(moved, score, 2), new() { Kernel = kernel, Geometry = geometry })[0];
        }

        const double Step = 1e-4;
        Close.Relative(Diagonal(0, 0), Stein.Diagonal(target, point, gradient, kernel, geometry), 1e-13);
        Close.Vectors(
            [(Diagonal(Step, 0) - Diagonal(-Step, 0)) / (2 * Step), (Diagonal(0, Step) - Diagonal(0, -Step)) / (2 * Step)], gradient, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Fixtures.Widths), MemberType = typeof(Fixtures))]
    public void The_pair_loop_matches_the_scalar_oracle_at_awkward_sizes(int bits)
    {
        Gen<double> betas = Gen.OneOf(Gen.Const(0.5), Gen.Double[0.05, 0.95]);
        Gen.Select(Gen.Int[1, 50], Gen.Int[1, 13], Gen.Int[0, 5], betas, Gen.Bool, Gen.Int[0, 9999]).Holds(
            cases: 40,
            sample =>
            {
                var (n, d, order, beta, whitened, seed) = sample;
                var draws = new Draws(Fixtures.Normals(n * d, seed), Fixtures.Normals(n * d, seed + 7), d);
                SteinKernel kernel = order == 0 ? SteinKernel.Langevin(beta) : SteinKernel.Kgm(order, beta);
                FittedGeometry geometry = whitened ? Stein.FitGeometry(Fixtures.Gaussian(40, d, seed)) : Fixtures.RandomGeometry(d, seed);
                double[] expected = [.. ScalarKernel.Gram(draws, kernel, geometry).Cast<double>()];
                AssertGram(expected, draws, new() { Kernel = kernel, Geometry = geometry }, bits, 1e-12);
            });
    }

    [Fact]
    public void Zeros_anywhere_in_a_geometry_leave_the_kernel_right() =>
        Gen.Select(Gen.Int[2, 12], Gen.Double[-0.5, 0.5], Gen.Double[-0.5, 0.5], Gen.Int[0, 9999]).Holds(
            cases: 60,
            sample =>
            {
                // A density below zero gives a diagonal matrix, which has a path of its own.
                var (d, precisionDensity, scaleDensity, seed) = sample;
                var random = new Random(seed);
                Matrix<double> Lower(double density) => CreateMatrix.Dense(d, d, (i, j) =>
                    i == j ? 1 + random.NextDouble() : i > j && random.NextDouble() < density ? random.NextDouble() - 0.5 : 0);
                Matrix<double> root = Lower(precisionDensity);
                var geometry = new FittedGeometry(
                    root.TransposeAndMultiply(root).ToRowMajorArray(), new double[d], Lower(scaleDensity).ToRowMajorArray());
                Draws draws = Fixtures.Gaussian(5, d, seed);
                double[] expected = [.. ScalarKernel.Gram(draws, SteinKernel.Kgm(), geometry).Cast<double>()];
                AssertGram(expected, draws, new() { Kernel = SteinKernel.Kgm(), Geometry = geometry }, 256, 1e-12);
            });

    [Theory]
    [MemberData(nameof(Fixtures.Widths), MemberType = typeof(Fixtures))]
    public void The_Riemann_kernel_matches_its_80_digit_reference(int bits)
    {
        JsonElement expected = s_reference.GetProperty("riemann");
        double[] t = expected.Numbers("t"), y = expected.Numbers("y"), points = expected.Numbers("points");
        double[] Score(double[] x) =>
        [
            -x[0] + t.Zip(y, (ti, yi) => (yi - x[0] * (1 + ti * x[1])) * (1 + ti * x[1])).Sum(),
            -x[1] + t.Zip(y, (ti, yi) => (yi - x[0] * (1 + ti * x[1])) * ti * x[0]).Sum(),
        ];
        var geometry = new FittedGeometry(expected.Numbers("precision"), [0, 0]);
        var options = new SteinOptions { Kernel = SteinKernel.Riemann(new Fisher(t)), Geometry = geometry };
        AssertGram(expected.Numbers("gram"), new(points, points.Chunk(2).SelectMany(Score).ToArray(), 2), options, bits, 1e-11);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void An_exponent_outside_the_unit_interval_is_refused(double beta) =>
        Assert.Equal("beta", Assert.Throws<ArgumentOutOfRangeException>(() => SteinKernel.Langevin(beta)).ParamName);

    private static (SteinKernel, FittedGeometry) Parse(JsonElement expected)
    {
        double beta = expected.Numbers("beta")[0];
        bool kgm = expected.GetProperty("kernel").GetString() == "kgm";
        return (
            kgm ? SteinKernel.Kgm(expected.GetProperty("order").GetInt32(), beta) : SteinKernel.Langevin(beta),
            new FittedGeometry(expected.Numbers("precision"), expected.Numbers("center")));
    }

    private static void AssertGram(double[] expected, Draws draws, SteinOptions options, int bits, double tolerance)
    {
        int n = draws.Count;
        double[] gram = new double[n * n];
        using Workspace workspace = Fixtures.WorkspaceAt(bits);
        workspace.Gram(draws.View, gram, options, default);
        for (int i = 0; i < gram.Length; i++)
        {
            double scale = Math.Sqrt(expected[i / n * (n + 1)] * expected[i % n * (n + 1)]);
            Close.Absolute(expected[i], gram[i], tolerance * scale, $"{options.Kernel} K[{i / n}, {i % n}]");
        }
    }

    /// <summary>The log density with a given score at one point and a constant Hessian.</summary>
    private sealed class Quadratic(double[] origin, double[] slope, double[] hessian, bool exact) : Target
    {
        public override int Dimension => origin.Length;

        public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
        {
            Vector<double> offset = CreateVector.Dense(point.ToArray()) - CreateVector.Dense(origin), bend = Times(offset);
            (CreateVector.Dense(slope) + bend).ToArray().CopyTo(score);
            return offset * (CreateVector.Dense(slope) + bend / 2);
        }

        public override bool TryHessianVectorProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> product)
        {
            Times(CreateVector.Dense(direction.ToArray())).ToArray().CopyTo(product);
            return exact;
        }

        private Vector<double> Times(Vector<double> v) => CreateMatrix.Dense(Dimension, Dimension, hessian) * v;
    }

    /// <summary>(I + Σ ∇f ∇fᵀ)⁻¹ for the regression f = x₁(1 + t·x₂).</summary>
    private sealed class Fisher(double[] times) : Diffusion
    {
        public override void Matrix(ReadOnlySpan<double> point, Span<double> matrix)
        {
            var information = CreateMatrix.DenseIdentity<double>(2);
            foreach (double t in times)
            {
                Vector<double> slope = CreateVector.Dense([1 + t * point[1], t * point[0]]);
                information += slope.OuterProduct(slope);
            }

            information.Inverse().ToRowMajorArray().CopyTo(matrix);
        }
    }
}
