using CsCheck;

namespace SteinPi.Tests;

public class ThinTests
{
    [Theory]
    [MemberData(nameof(ReferenceData.Chains), MemberType = typeof(ReferenceData))]
    public void Real_chains_give_their_reference_picks_at_every_width(string name)
    {
        var (draws, geometry, expected) = ReferenceData.Chain(name);
        foreach (int bits in new[] { 128, 256, 512 })
        {
            using Workspace workspace = Fixtures.WorkspaceAt(bits);
            foreach (var (key, kernel) in new[] { ("langevin", SteinKernel.Langevin()), ("kgm3", SteinKernel.Kgm(3)) })
            {
                int[] picks = new int[100];
                workspace.Thin(draws.View, picks, new() { Kernel = kernel, Geometry = geometry });
                Assert.Equal(expected.GetProperty(key).Numbers("first_100_picks").Select(row => (int)row), picks);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Fixtures.Widths), MemberType = typeof(Fixtures))]
    public void Every_geometry_of_stein_thinning_gives_its_picks(int bits)
    {
        using Workspace workspace = Fixtures.WorkspaceAt(bits);
        foreach (var (draws, geometry, expected) in ReferenceData.SteinThinningCases())
        {
            int[] picks = new int[expected.Numbers("indices").Length];
            workspace.Thin(draws.View, picks, new() { Geometry = geometry });
            Assert.Equal(expected.Numbers("indices").Select(row => (int)row), picks);
        }
    }

    [Fact]
    public void Picks_and_discrepancy_match_the_oracle_at_any_shape() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 6], Gen.Int[1, 90], Gen.Int[0, 3], Gen.Bool, Gen.Bool).Holds(
            60,
            shape =>
            {
                var (n, d, count, order, half, distinct) = shape;
                Draws draws = Fixtures.Gaussian(n, d, seed: n + count, repeats: distinct ? 0 : 0.3);
                SteinKernel kernel = order == 0 ? SteinKernel.Langevin(half ? 0.5 : 0.3) : SteinKernel.Kgm(order, half ? 0.5 : 0.8);
                FittedGeometry geometry = Fixtures.RandomGeometry(d, seed: count);
                double[,] gram = ScalarKernel.Gram(draws, kernel, geometry);
                count = distinct ? Math.Min(count, n) : count;

                WeightedDraws thinned = Stein.Thin(draws, count, new() { Kernel = kernel, Geometry = geometry, Distinct = distinct });
                Assert.Equal(ThinningFixtures.GreedyPicks(gram, count, distinct), thinned.Indices);
                Close.Relative(ScalarKernel.Ksd(gram, ThinningFixtures.Counts(thinned.Indices, n)), thinned.Ksd, 1e-9);
                Assert.Equal(Enumerable.Repeat(1.0 / count, count), thinned.Weights);
                Assert.Equal((Stein.CountDistinct(draws), SteinStatus.Completed), (thinned.Distinct, thinned.Status));
            });

    [Fact]
    public void Ties_go_to_the_first_row_across_blocks_and_threads()
    {
        // A point and its mirror image tie for the first pick.
        double[] points = [.. Fixtures.Normals(60_000, seed: 1).Select(x => 1 + Math.Abs(x))];
        (points[21_000], points[59_000]) = (0.5, -0.5);
        var draws = new Draws(points, points.Select(x => -x).ToArray(), 1);
        foreach (int threads in new[] { 1, 2, 5 })
        {
            Assert.Equal(21_000, Stein.Thin(draws, 1, new() { Threads = threads, Geometry = new FittedGeometry([1], [0]) }).Indices[0]);
        }
    }

    [Theory]
    [InlineData(60, ThinningMethod.Greedy)]
    [InlineData(30, ThinningMethod.Moments)]
    [InlineData(20, ThinningMethod.Representative)]
    public void The_same_bits_come_out_at_any_thread_count(int count, ThinningMethod method)
    {
        Draws draws = Fixtures.Gaussian(40_000, 6, seed: 2, repeats: 0.4);
        WeightedDraws expected = Stein.Thin(draws, count, new() { Threads = 1, Method = method });
        foreach (int threads in new[] { 2, 5 })
        {
            WeightedDraws actual = Stein.Thin(draws, count, new() { Threads = threads, Method = method });
            Assert.Equal(expected.Indices, actual.Indices);
            Assert.Equal(expected.Ksd, actual.Ksd);
        }
    }

    [Theory]
    [InlineData(ThinningMethod.Greedy)]
    [InlineData(ThinningMethod.Swap)]
    [InlineData(ThinningMethod.Moments)]
    [InlineData(ThinningMethod.Representative)]
    public void Degenerate_draws_get_an_answer_and_a_warning(ThinningMethod method)
    {
        Draws one = Fixtures.Gaussian(1, 3, seed: 3), wide = Fixtures.Gaussian(4, 9, seed: 4);
        foreach (Draws draws in new[] { one, ThinningFixtures.Rows(one, [0, 0, 0, 0]) })
        {
            WeightedDraws thinned = Stein.Thin(draws, 3, new() { Method = method });
            Assert.Equal([0, 0, 0], thinned.Indices);
            Close.Relative(Stein.Discrepancy(draws), thinned.Ksd, 1e-12);
            Assert.NotEmpty(thinned.Warnings);
        }

        foreach (Draws draws in new[] { wide, new(new double[] { 1, 7, 2, 7, 4, 7 }, new double[] { 1, 0, 0, 0, -2, 0 }, 2) })
        {
            WeightedDraws thinned = Stein.Thin(draws, 10, new() { Method = method });
            Close.Relative(Stein.WeightedDiscrepancy(draws, ThinningFixtures.Counts(thinned.Indices, draws.Count)), thinned.Ksd, 1e-10);
            Assert.NotEmpty(thinned.Warnings);
        }
    }

    [Fact]
    public void Bad_input_is_named()
    {
        Draws draws = Fixtures.Gaussian(10, 2, seed: 5);
        double[] broken = draws.Scores.ToArray();
        broken[7] = double.PositiveInfinity;
        using var workspace = new Workspace();
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Stein.Thin(draws, 0));
        Assert.Throws<ArgumentNullException>(() => Stein.Thin(null, 1));
        Assert.Throws<ArgumentException>("picks", () => workspace.Thin(draws.View, []));
        Assert.Contains("no draws", Assert.Throws<ArgumentException>(() => workspace.Thin(default, new int[1])).Message);
        Assert.Contains("row 3, column 1", Assert.Throws<ArgumentException>(() => Stein.Thin(new(draws.Points, broken, 2), 1)).Message);
        Assert.Contains("no scores", Assert.Throws<ArgumentException>(() => Stein.Thin(new(draws.Points, default, 2), 1)).Message);
        Assert.Contains("only 10", Assert.Throws<ArgumentException>(() => Stein.Thin(draws, 11, new() { Distinct = true })).Message);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(90_000)]
    public void Cancellation_from_a_progress_report_ends_the_call_and_leaves_the_workspace_usable(int n)
    {
        Draws draws = Fixtures.Gaussian(n, 5, seed: 6);
        using var workspace = new Workspace();
        using var source = new CancellationTokenSource();
        int[] picks = new int[50];
        var options = new ThinOptions { Progress = new Canceller(source) };
        Assert.Throws<OperationCanceledException>(() => workspace.Thin(draws.View, picks, options, source.Token));
        workspace.Thin(draws.View, picks);
        Assert.Equal(Stein.Thin(draws, 50).Indices, picks);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(90_000)]
    public void A_warm_workspace_allocates_nothing(int n)
    {
        Draws draws = Fixtures.Gaussian(n, 4, seed: 7);
        using var workspace = new Workspace();
        int[] picks = new int[50];
        var serial = new ThinOptions { Threads = 1 };
        var target = Target.Create(4, ThinningFixtures.StandardNormal);
        ThinOptions[] variants =
        [
            serial, serial with { Method = ThinningMethod.Moments }, serial with { GradientFree = new() },
            serial with { Regularization = new() { Target = target } }, serial with { Method = ThinningMethod.Representative },
        ];
        foreach (ThinOptions options in n > 1000 ? [serial] : variants)
        {
            workspace.Thin(draws.View, picks, options);
            workspace.Thin(draws.View, picks, options);
            long before = GC.GetAllocatedBytesForCurrentThread();
            workspace.Thin(draws.View, picks, options);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    [Fact]
    public void Gradient_free_thinning_with_the_target_as_proxy_is_ordinary_thinning()
    {
        Draws draws = Fixtures.Gaussian(2000, 3, seed: 8, repeats: 0.3);
        var options = new ThinOptions { GradientFree = new() { Proxy = Target.Create(3, ThinningFixtures.StandardNormal) } };
        WeightedDraws expected = Stein.Thin(draws, 60), actual = Stein.Thin(new(draws.Points, default, 3, draws.LogDensities), 60, options);
        Assert.Equal(expected.Indices, actual.Indices);
        Close.Relative(expected.Ksd, actual.Ksd, 1e-10);
        Assert.Empty(actual.Warnings);
    }

    [Fact]
    public void Gradient_free_thinning_matches_the_oracle_with_a_proxy_that_is_off_centre()
    {
        Draws draws = Fixtures.Gaussian(150, 2, seed: 9);
        FittedGeometry geometry = Fixtures.RandomGeometry(2, seed: 9);
        double[] points = draws.Points.ToArray(), ratios = [.. points.Chunk(2).Select(x => 0.4 * x.Sum())];
        double[,] gram = ScalarKernel.Gram(new(points, points.Select(x => 0.4 - x).ToArray(), 2), SteinKernel.Langevin(), geometry);
        for (int i = 0; i < gram.Length; i++)
        {
            gram[i / 150, i % 150] *= Math.Exp(ratios[i / 150] + ratios[i % 150] - 2 * ratios.Min());
        }

        var proxy = Target.Create(2, (x, score) => ThinningFixtures.StandardNormal([x[0] - 0.4, x[1] - 0.4], score));
        WeightedDraws thinned = Stein.Thin(draws, 40, new() { Geometry = geometry, GradientFree = new() { Proxy = proxy } });
        Assert.Equal(ThinningFixtures.GreedyPicks(gram, 40), thinned.Indices);
        Close.Relative(ScalarKernel.Ksd(gram, ThinningFixtures.Counts(thinned.Indices, 150)), thinned.Ksd, 1e-10);
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<SteinProgress>
    {
        public void Report(SteinProgress value) => source.Cancel();
    }
}
