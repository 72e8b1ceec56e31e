using CsCheck;
using SteinPi.Numerics;

namespace SteinPi.Tests;

public class WeighTests
{
    [Theory]
    [MemberData(nameof(ReferenceData.Chains), MemberType = typeof(ReferenceData))]
    public void Real_chains_reach_their_optimal_discrepancy_at_every_width(string name)
    {
        var (draws, geometry, expected) = ReferenceData.Chain(name);
        double[] weights = new double[draws.Count];
        foreach (int bits in new[] { 128, 256, 512 })
        {
            // An emulated width is slow, so it gets one kernel.
            int kernels = bits <= (int)Simd.Widest ? 2 : 1;
            using Workspace workspace = Fixtures.WorkspaceAt(bits);
            foreach (var (key, kernel) in new[] { ("langevin", SteinKernel.Langevin()), ("kgm3", SteinKernel.Kgm(3)) }.Take(kernels))
            {
                var options = new WeighOptions { Kernel = kernel, Geometry = geometry };
                WeighingReport report = workspace.Weigh(draws.View, weights, options);
                Close.Relative(expected.GetProperty(key).Numbers("optimal_ksd")[0], report.Ksd, 1e-5, $"{key} at {bits} bits");
                Assert.Equal((SteinStatus.Converged, expected.GetProperty("distinct").GetInt32()), (report.Status, report.Distinct));
            }
        }
    }

    [Fact]
    public void Any_small_sample_meets_the_optimality_conditions_of_the_oracle() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 6], Gen.Int[0, 3], Gen.Int[0, 9999]).Holds(40, sample =>
        {
            var (n, d, order, seed) = sample;
            Draws draws = Fixtures.Gaussian(n, d, seed, repeats: 0.3);
            FittedGeometry geometry = Fixtures.RandomGeometry(d, seed);
            var options = new WeighOptions { Geometry = geometry, Kernel = order == 0 ? SteinKernel.Langevin() : SteinKernel.Kgm(order) };
            double[] gram = [.. ScalarKernel.Gram(draws, options.Kernel, geometry).Cast<double>()];
            Optimality.AssertConverged(Stein.Weigh(draws, options), options, gram);
        });

    [Theory]
    [InlineData(1, 1.0, 5, 100)]
    [InlineData(2, 2.0, 50, 300)]
    [InlineData(3, 4.0, 100, 400)]
    [InlineData(20, 1.0, 600, 600)]
    public void It_converges_whether_most_points_go_or_all_stay(int d, double lengthScale, int fewest, int most)
    {
        var options = new WeighOptions { Geometry = Geometry.Whitened(lengthScale) };
        WeightedDraws result = Stein.Weigh(Fixtures.Gaussian(600, d, seed: d), options);
        Optimality.AssertConverged(result, options);
        Assert.InRange(result.Indices.Count, fewest, most);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData(1, 1e-6)]
    [InlineData(2, 1e-6)]
    [InlineData(8, 1e-18)]
    public void A_gap_that_rounding_prevents_is_reported_as_stalled(int d, double tolerance)
    {
        double[] wide = [.. Fixtures.Normals(500 * d, seed: 3).Select(x => 2 * x)];
        var draws = new Draws(wide, wide.Select(x => -x).ToArray(), d);
        var options = new WeighOptions { Geometry = Geometry.Whitened(5), Tolerance = tolerance };
        WeightedDraws result = Stein.Weigh(draws, options);
        Assert.Equal(SteinStatus.Stalled, result.Status);
        Assert.True(result.Gap > tolerance);
        Assert.InRange(result.Ksd, double.Epsilon, d < 3 ? 1e-6 : Stein.Discrepancy(draws, options));
        Optimality.AssertTrue(result, options);
    }

    [Fact]
    public void Huge_scores_do_not_prevent_convergence()
    {
        Draws plain = Fixtures.Gaussian(400, 4, seed: 8);
        double[] scores = [.. plain.Scores.ToArray().Select((score, i) => i / 4 % 10 == 0 ? score * Math.Pow(10, i / 40) : score)];
        WeightedDraws result = Stein.Weigh(new Draws(plain.Points, scores, 4));
        Assert.Equal(SteinStatus.Converged, result.Status);
        Close.Relative(Stein.WeightedDiscrepancy(result.Draws, result.Spread()), result.Ksd, 1e-9);
    }

    [Theory]
    [InlineData(1e-60)]
    [InlineData(1e60)]
    public void No_tolerance_is_absolute(double unit)
    {
        Draws draws = Fixtures.Gaussian(200, 3, seed: 2);
        double[] points = draws.Points.ToArray();
        var scaled = new Draws(points.Select(x => x * unit).ToArray(), points.Select(x => -x / unit).ToArray(), 3);
        WeightedDraws expected = Stein.Weigh(draws, new() { Geometry = Geometry.Isotropic(1, standardize: false) });
        WeightedDraws actual = Stein.Weigh(scaled, new() { Geometry = Geometry.Isotropic(unit * unit, standardize: false) });
        Close.Relative(expected.Ksd / unit, actual.Ksd, 1e-9);
        Close.Vectors(expected.Spread(), actual.Spread(), 1e-6);
    }

    [Fact]
    public void A_repeated_state_has_all_its_weight_on_its_first_row()
    {
        double[] points = [1, 1, -1, 1, -1];
        var draws = new Draws(points, points.Select(x => -x).ToArray(), 1);
        WeightedDraws result = Stein.Weigh(draws, new() { Geometry = Geometry.Isotropic() });
        Assert.Equal([0, 2], result.Indices);
        Close.Vectors([0.5, 0.5], [.. result.Weights], 1e-12);
    }

    [Theory]
    [InlineData(1, 3, 0.0)]
    [InlineData(9, 2, 1.0)]
    [InlineData(4, 12, 0.0)]
    public void One_draw_equal_rows_and_more_columns_than_rows_have_an_answer(int n, int d, double repeats)
    {
        var options = new WeighOptions { Geometry = Geometry.Isotropic(1, standardize: false) };
        Optimality.AssertConverged(Stein.Weigh(Fixtures.Gaussian(n, d, seed: 1, repeats), options), options);
    }

    [Fact]
    public void A_warm_start_gives_the_same_optimum_for_less_work()
    {
        Draws draws = Fixtures.Gaussian(800, 3, seed: 4, repeats: 0.2);
        double[] weights = new double[draws.Count];
        using var workspace = new Workspace();
        double cold = workspace.Weigh(draws.View, weights).Ksd;
        long coldWork = workspace.Context.Counters.KernelEvaluations;
        Close.Relative(cold, workspace.Weigh(draws.View, weights, new() { WarmStart = weights }).Ksd, 1e-9);
        Assert.InRange(workspace.Context.Counters.KernelEvaluations, 1, coldWork / 3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_poor_warm_start_does_no_harm(int d)
    {
        var options = new WeighOptions { WarmStart = Enumerable.Repeat(1.0, 900).ToArray() };
        Optimality.AssertConverged(Stein.Weigh(Fixtures.Gaussian(900, d, seed: 6), options), options);
    }

    [Theory]
    [InlineData(3, null, 2_000_000_000)]
    [InlineData(3, 40, 2_000_000_000)]
    [InlineData(12, null, 2_000_000)]
    public void Every_mode_repeats_its_bits_at_any_thread_count_and_allocates_nothing(int d, int? maxPoints, long memoryLimit)
    {
        Draws draws = Fixtures.Gaussian(900, d, seed: 5);
        var options = new WeighOptions { MaxPoints = maxPoints, MemoryLimit = memoryLimit, Threads = 1 };
        double[] expected = new double[draws.Count], actual = new double[draws.Count];
        using var workspace = new Workspace();
        WeighingReport first = workspace.Weigh(draws.View, expected, options);
        foreach (int threads in new[] { 2, 5 })
        {
            Assert.Equal(first, workspace.Weigh(draws.View, actual, options with { Threads = threads }));
            Assert.Equal(expected, actual);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        workspace.Weigh(draws.View, actual, options);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        Draws draws = Fixtures.Gaussian(3, 1, seed: 1);
        using var workspace = new Workspace();
        Assert.Throws<ArgumentOutOfRangeException>("Tolerance", () => new WeighOptions { Tolerance = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>("MaxPoints", () => new WeighOptions { MaxPoints = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("MemoryLimit", () => new WeighOptions { MemoryLimit = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("TimeLimit", () => new WeighOptions { TimeLimit = TimeSpan.FromSeconds(-1) });
        Assert.Throws<ArgumentException>("weights", () => workspace.Weigh(draws.View, new double[2]));
        Assert.Throws<ArgumentException>("WarmStart", () => Stein.Weigh(draws, new() { WarmStart = new double[] { 1, 1 } }));
        Assert.Throws<ArgumentException>("WarmStart", () => Stein.Weigh(draws, new() { WarmStart = new double[] { 1, -1, 1 } }));
        Assert.Throws<ArgumentException>("scores", () => Stein.Weigh(new Draws(draws.Points, new[] { 1, double.NaN, 1 }, 1)));
        Assert.Contains("MemoryLimit", Assert.Throws<ArgumentException>(() => Stein.Weigh(draws, new() { MemoryLimit = 10 })).Message);
    }
}
