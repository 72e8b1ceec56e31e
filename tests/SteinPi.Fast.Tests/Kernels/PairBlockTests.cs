using CsCheck;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Weighting;

namespace SteinPi.Tests;

/// <summary>The matrix-product form against the differences, which <see cref="KernelTests"/> holds to the references.</summary>
public class PairBlockTests
{
    private const double Tolerance = 2e-14;

    [Theory]
    [MemberData(nameof(Fixtures.Widths), MemberType = typeof(Fixtures))]
    public void Products_keep_the_accuracy_of_differences_however_far_the_draws_lie_from_the_centre(int bits) =>
        Gen.Select(Gen.Int[1, 260], Gen.Int[3, 20], Gen.Int[0, 3], Gen.Double[-1, 7], Gen.Double[-3, 3], Gen.Int[0, 9999]).Holds(
            cases: 40,
            sample =>
            {
                // A third of the draws are a burn-in: close to each other, far from the centre, and with scores of another size.
                var (n, d, order, logDistance, logScore, seed) = sample;
                double[] points = Fixtures.Normals(n * d, seed), scores = Fixtures.Normals(n * d, seed + 1);
                for (int i = 0; i < n / 3 * d; i++)
                {
                    (points[i], scores[i]) = (points[i] / 20 + Math.Pow(10, logDistance), scores[i] * Math.Pow(10, logScore));
                }

                double beta = seed % 3 == 0 ? 0.8 : 0.5;
                var options = new SteinOptions
                {
                    Kernel = order == 0 ? SteinKernel.Langevin(beta) : SteinKernel.Kgm(order, beta),
                    Geometry = seed % 2 == 0 ? Fixtures.RandomGeometry(d, seed) : Stein.FitGeometry(Fixtures.Gaussian(60, d, seed)),
                };
                using var context = new Context { Width = (SimdWidth)bits };
                AssertEveryUserAgrees(context, new(points, scores, d), options);
            });

    [Theory]
    [ClassData(typeof(DensePaths))]
    public void In_many_dimensions_every_BLAS_gives_the_same_kernel(string path)
    {
        using DenseRig<double> rig = DensePaths.Open<double>(path);
        AssertEveryUserAgrees(rig.Context, Fixtures.Gaussian(131, 70, seed: 1, repeats: 0.1), new());
        AssertEveryUserAgrees(rig.Context, Fixtures.Gaussian(100, 64, seed: 2), new()
        {
            Kernel = SteinKernel.Kgm(),
            Geometry = Fixtures.RandomGeometry(64, 3),
        });
    }

    [Fact]
    public void Gram_matrices_go_through_the_library_that_is_asked_for()
    {
        DensePaths.RequireShim();
        string library = CLibrary.Build("blas_mock.c", "-DFOR_GRAM");
        Draws draws = Fixtures.Gaussian(80, 64, seed: 4);
        Close.Vectors(Stein.Gram(draws, new() { Blas = "managed" }), Stein.Gram(draws, new() { Blas = library }), Tolerance);
        Assert.NotEqual(0, CLibrary.Read(library, "mock_calls"));
    }

    [Fact]
    public void The_same_bits_come_out_at_any_thread_count_when_some_columns_fall_back()
    {
        Draws draws = Fixtures.Gaussian(1500, 6, seed: 5, repeats: 0.2);
        var options = new SteinOptions { Geometry = Geometry.Isotropic(0.2) };
        double[] Cumulative(int threads) => Stein.CumulativeDiscrepancy(draws, options with { Threads = threads });
        Assert.Equal(Cumulative(1), Cumulative(3));
    }

    private static void AssertEveryUserAgrees(Context context, Draws draws, SteinOptions options)
    {
        int n = draws.Count;
        PointSet points = PackedDraws.PackEveryRow(context, draws.View, options);
        double[] expected = new double[n * n], gram = new double[n * n], probe = new double[points.Layout.ProbeLength];
        double[] roots = [.. points.Diagonal.Span.ToArray().Select(Math.Sqrt)];
        for (int j = 0; j < n; j++)
        {
            points.Probe(j, probe);
            points.Column(probe, 0, expected.AsSpan(j * n, n));
        }

        GramMatrix.Fill(context, points, gram);
        Block<int> reversed = context.Arena.Copy<int>([.. Enumerable.Range(0, n).Reverse()]), all = Indices.Range(context.Arena, 0, n);
        Matrix<double> block = Matrix<double>.Take(context.Arena, n, n);
        new Gram(points).Fill(context, all, reversed, block);
        for (int i = 0; i < n * n; i++)
        {
            Close.Absolute(expected[i], gram[i], Tolerance * roots[i / n] * roots[i % n], "Gram matrix");
            Close.Absolute(expected[i], block[i % n, n - 1 - i / n], Tolerance * roots[i / n] * roots[i % n], "block");
        }

        Iterate symmetric = new(context.Arena, n), general = new(context.Arena, n);
        double[] weights = [.. roots.Select((root, i) => (1 + i % 3) / root)];
        weights.CopyTo(symmetric.Values);
        SymmetricProduct.TryMultiply(context, points, symmetric, stoppable: false);
        new Gram(points).TryMultiply(context, reversed, all, symmetric.Values, general.Products, stoppable: false);
        for (int i = 0; i < n; i++)
        {
            double product = Vectors.Dot(weights, expected.AsSpan(i * n, n));
            Close.Absolute(product, symmetric.Products[i], 2 * n * Tolerance * roots[i], "symmetric product");
            Close.Absolute(product, general.Products[i], 2 * n * Tolerance * roots[i], "product");
        }
    }
}
