using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Tests;

public class FitTestTests
{
    [Theory]
    [InlineData(16, 2)]
    [InlineData(173, 5)]
    public void The_blocks_sums_and_the_discrepancy_match_the_oracle(int n, int d)
    {
        Draws draws = Fixtures.Gaussian(n, d, seed: n, repeats: 0.4);
        FittedGeometry geometry = Fixtures.RandomGeometry(d, 1);
        var options = new SteinOptions { Kernel = SteinKernel.Kgm(2), Geometry = geometry };
        double[,] gram = ScalarKernel.Gram(draws, options.Kernel, geometry);
        using var context = new Context();
        Matrix<double> sums = BlockSums.Of(context, draws.View, options, blocks: 3).Kernel;
        IEnumerable<int> Rows(int block) => Enumerable.Range(block * n / 3, (block + 1) * n / 3 - block * n / 3);
        foreach ((int a, int b) in new[] { (0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2) })
        {
            Close.Absolute(Rows(a).Sum(i => Rows(b).Sum(j => gram[i, j])) / n / n, sums[a, b], 1e-12 * sums[a, a], $"blocks {a}, {b}");
        }

        Close.Relative(ScalarKernel.Ksd(gram, [.. Enumerable.Repeat(1.0, n)]), Stein.TestFit(draws, options).Ksd, 1e-12);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(4, 0.7)]
    public void On_chains_from_the_target_the_p_values_are_about_uniform(int d, double correlation)
    {
        // Of 200, 10 ± 3 should be under 0.05 and 100 ± 7 under a half.
        FitTest[] tests = [.. Enumerable.Range(0, 200).Select(seed => Stein.TestFit(Chains(640, d, correlation, seed), seed: seed))];
        Assert.InRange(tests.Count(test => test.PValue <= 0.05), 3, 19);
        Assert.InRange(tests.Count(test => test.PValue <= 0.5), 78, 122);
        Assert.InRange(tests.Count(test => test.IsUnreliable), 0, 10);
    }

    // Unadjusted Langevin with steps of variance h on a normal is such a chain, with correlation 1 − h/2 and variance 1 / (1 − h/4).
    [Theory]
    [InlineData(0.5, 4.0 / 3, 0)]
    [InlineData(0, 1.2, 0)]
    [InlineData(0.5, 1, 0.15)]
    public void It_rejects_unadjusted_Langevin_a_tempered_target_and_a_shift(double correlation, double variance, double mean) =>
        Assert.All(Enumerable.Range(0, 5), seed => Assert.InRange(
            Stein.TestFit(Chains(4000, 5, correlation, seed, variance, mean)).PValue, 0.0001, 0.01));

    [Fact]
    public void The_seed_alone_moves_the_p_value_and_only_a_little()
    {
        Draws draws = Chains(3000, 4, 0.5, seed: 1);
        FitTest first = Stein.TestFit(draws, new() { Threads = 1 }), other = Stein.TestFit(draws, seed: 1);
        Assert.Equal(first, Stein.TestFit(draws, new() { Threads = 3 }));
        Assert.NotEqual(first.PValue, other.PValue);
        Close.Absolute(first.PValue, other.PValue, 0.03);
    }

    [Fact]
    public void Slow_chains_get_a_warning_and_too_few_draws_an_error()
    {
        using var workspace = new Workspace();
        Assert.True(workspace.TestFit(Chains(800, 6, 0.998, seed: 2).View).IsUnreliable);
        Assert.Equal("too_dependent_to_test", Assert.Single(workspace.WarningDetails).Code);
        Assert.Contains("at least 16 draws", Assert.Throws<ArgumentException>(() => Stein.TestFit(Fixtures.Gaussian(15, 2, 1))).Message);
    }

    [Fact]
    public Task A_warm_workspace_allocates_nothing() => Isolated.Run(static () =>
    {
        using var workspace = new Workspace();
        (Draws draws, SteinOptions options) = (Chains(400, 5, 0.5, seed: 3), new() { Threads = 1 });
        workspace.TestFit(draws.View, options);
        long before = GC.GetAllocatedBytesForCurrentThread();
        workspace.TestFit(draws.View, options);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    });

    [Fact]
    public void Burn_in_gets_a_warning()
    {
        double[] points = [.. Fixtures.Normals(3000, 3).Select((x, i) => x + 30 * Math.Exp(-i / 60.0))];
        using var workspace = new Workspace();
        Assert.True(workspace.TestFit(new(points, [.. points.Select(x => -x)], 3)).IsUnreliable);
        Assert.Equal("too_uneven_to_test", Assert.Single(workspace.WarningDetails).Code);
    }

    [Fact]
    public void Draws_that_never_move_are_rejected()
    {
        var stuck = new Draws(new double[64], new double[64], 2);
        Assert.InRange(Stein.TestFit(stuck).PValue, 0.0001, 0.001);
    }

    /// <summary>Four stationary autoregressions, with the scores of a standard normal.</summary>
    private static Draws Chains(int n, int d, double correlation, int seed, double variance = 1, double mean = 0)
    {
        double[] points = Fixtures.Normals(n * d, seed);
        for (int i = 0; i < points.Length; i++)
        {
            if (i / d % (n / 4) > 0)
            {
                points[i] = correlation * points[i - d] + Math.Sqrt(1 - correlation * correlation) * points[i];
            }
        }

        points = [.. points.Select(x => mean + Math.Sqrt(variance) * x)];
        return new(points, points.Select(x => -x).ToArray(), d);
    }
}
