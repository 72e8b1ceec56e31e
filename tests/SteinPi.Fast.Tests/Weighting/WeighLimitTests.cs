namespace SteinPi.Tests;

/// <summary>Limits on the support, the memory and the time.</summary>
public class WeighLimitTests
{
    [Fact]
    public void Whether_the_exact_solver_fits_is_known_from_the_sizes_alone()
    {
        var options = new WeighOptions { Geometry = Geometry.Isotropic(1), MemoryLimit = 3_000_000 };
        foreach (int n in new[] { 150, 600 })
        {
            Draws draws = Fixtures.Gaussian(n, 10, seed: 1);
            using var workspace = new Workspace();
            WeighingMode mode = workspace.Weigh(draws.View, new double[n], options).Mode;
            Assert.Equal((n == 150, n == 150), (mode == WeighingMode.Dense, Weighting.Weigher.FitsInMemory(n, 10, options)));
        }

        Assert.False(Weighting.Weigher.FitsInMemory(100_000_000, 10, options));
    }

    private const long SmallMemory = 3_000_000;

    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(10, 1.0)]
    [InlineData(100, 1.5)]
    public void Few_points_get_exact_weights_and_beat_thinning(int count, double advantage)
    {
        Draws draws = Fixtures.Gaussian(2500, 3, seed: count);
        var options = new WeighOptions { MaxPoints = count, Geometry = Stein.FitGeometry(draws) };
        WeightedDraws result = Stein.Weigh(draws, options);
        Assert.Equal(SteinStatus.Completed, result.Status);
        Assert.InRange(result.Indices.Count, 1, count);
        Assert.InRange(result.Ksd, 0, Stein.Thin(draws, count).Ksd / advantage * (1 + 1e-12));
        Optimality.AssertTrue(result, options);

        double[] support = [.. result.Indices.SelectMany(row => draws.Points.Slice(3 * row, 3).ToArray())];
        Close.Relative(Stein.Weigh(new Draws(support, support.Select(x => -x).ToArray(), 3), options).Ksd, result.Ksd, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    public void A_budget_that_holds_the_optimum_converges(int spare)
    {
        Draws draws = Fixtures.Gaussian(300, 3, seed: 7);
        var options = new WeighOptions { MaxPoints = Stein.Weigh(draws).Indices.Count + spare };
        Optimality.AssertConverged(Stein.Weigh(draws, options), options);
    }

    [Theory]
    [InlineData(10, 1.0, 1e-6, WeighingMode.MatrixFree)]
    [InlineData(8, 3.0, 1e-3, WeighingMode.MatrixFree)]
    [InlineData(4, 1.5, 1e-2, WeighingMode.MatrixFree)]
    [InlineData(2, 2.0, 1e-6, WeighingMode.Dense)]
    public void Past_the_memory_limit_the_optimum_is_the_same(int d, double lengthScale, double tolerance, WeighingMode mode)
    {
        Draws draws = Fixtures.Gaussian(1000, d, seed: d, repeats: 0.1);
        var options = new WeighOptions { Geometry = Geometry.Whitened(lengthScale), Tolerance = tolerance, MemoryLimit = SmallMemory };
        WeightedDraws result = Stein.Weigh(draws, options);
        Optimality.AssertConverged(result, options);
        Close.Relative(Stein.Weigh(draws, new() { Geometry = options.Geometry }).Ksd, result.Ksd, tolerance);

        using var workspace = new Workspace();
        double[] weights = result.Spread();
        WeighingReport again = workspace.Weigh(draws.View, weights, options with { WarmStart = weights });
        Assert.Equal((mode, SteinStatus.Converged, mode != WeighingMode.Dense), (again.Mode, again.Status, workspace.Warnings.Count > 0));
    }

    [Theory]
    [InlineData(4, 2500)]
    [InlineData(20, 4000)]
    public void Scratch_memory_stays_within_the_limit(int d, int n)
    {
        const long Limit = 16_000_000;
        using var workspace = new Workspace();
        long peak = 0;
        var watch = new Listener(_ => peak = Math.Max(peak, workspace.Context.Arena.ReservedBytes));
        var options = new WeighOptions { Geometry = Geometry.Whitened(1), MemoryLimit = Limit, Tolerance = 0.5, Progress = watch };
        Assert.Equal(WeighingMode.MatrixFree, workspace.Weigh(Fixtures.Gaussian(n, d, seed: 1).View, new double[n], options).Mode);
        Assert.InRange(Math.Max(peak, workspace.Context.Arena.ReservedBytes), Limit / 4, Limit);
    }

    [Fact]
    public void More_points_than_memory_holds_come_from_an_evenly_spaced_subset()
    {
        var options = new WeighOptions { MaxPoints = 700, MemoryLimit = SmallMemory, Geometry = Geometry.Whitened(1) };
        WeightedDraws result = Stein.Weigh(Fixtures.Gaussian(1400, 10, seed: 2), options);
        Assert.Equal(SteinStatus.Completed, result.Status);
        Assert.Equal(Enumerable.Range(0, 700).Select(k => 2 * k), result.Indices);
        Optimality.AssertTrue(result, options);
    }

    [Fact]
    public void Exact_weights_on_fewer_points_stand_when_the_iteration_is_worse()
    {
        // In low dimension a chosen support beats a larger one that is evenly spaced.
        var options = new WeighOptions { MaxPoints = 300, MemoryLimit = SmallMemory, Geometry = Geometry.Whitened(2) };
        WeightedDraws result = Stein.Weigh(Fixtures.Gaussian(4000, 3, seed: 2), options);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("The iteration did not beat", StringComparison.Ordinal));
        Optimality.AssertTrue(result, options);
    }

    [Theory]
    [InlineData(null, 2_000_000_000)]
    [InlineData(null, SmallMemory)]
    [InlineData(20, 2_000_000_000)]
    public void With_no_time_at_all_the_answer_is_still_true(int? maxPoints, long memoryLimit)
    {
        Draws draws = Fixtures.Gaussian(1000, 5, seed: 3, repeats: 0.4);
        var options = new WeighOptions { MaxPoints = maxPoints, MemoryLimit = memoryLimit };
        WeightedDraws late = Stein.Weigh(draws, options with { TimeLimit = TimeSpan.Zero });
        WeightedDraws stopped = Stein.Weigh(draws, options with { StopEarly = new(canceled: true) });
        Assert.Equal((SteinStatus.OutOfTime, SteinStatus.Interrupted), (late.Status, stopped.Status));
        Assert.Equal(late.Weights, stopped.Weights);
        Assert.InRange(late.Indices.Count, 1, maxPoints ?? draws.Count);
        Assert.True(maxPoints is not null || late.Ksd <= Stein.Discrepancy(draws) * (1 + 1e-12));
        Optimality.AssertTrue(late, options);
    }

    [Fact]
    public void A_stop_keeps_a_warm_start_that_it_could_not_improve()
    {
        Draws draws = Fixtures.Gaussian(300, 5, seed: 3);
        WeightedDraws few = Stein.Weigh(draws, new() { MaxPoints = 100 });
        Close.Relative(few.Ksd, Stein.Weigh(draws, new() { WarmStart = few.Spread(), TimeLimit = TimeSpan.Zero }).Ksd, 1e-9);
    }

    [Theory]
    [InlineData(2_000_000_000)]
    [InlineData(SmallMemory)]
    public void A_stop_at_any_moment_gives_true_weights_no_worse_than_uniform(long memoryLimit)
    {
        Draws draws = Fixtures.Gaussian(900, 6, seed: 9);
        var options = new WeighOptions { MemoryLimit = memoryLimit, Tolerance = 1e-6 };
        double[] gram = Stein.Gram(draws, options);
        double uniform = Stein.Discrepancy(draws, options);
        for (double milliseconds = 0.5; milliseconds < 200; milliseconds *= 1.7)
        {
            WeightedDraws result = Stein.Weigh(draws, options with { TimeLimit = TimeSpan.FromMilliseconds(milliseconds) });
            Assert.Equal(result.Gap <= 1e-6 ? SteinStatus.Converged : SteinStatus.OutOfTime, result.Status);
            Assert.InRange(result.Ksd, 0, uniform * (1 + 1e-12));
            Optimality.AssertTrue(result, options, gram);
        }
    }

    [Fact]
    public void Cancellation_throws_and_leaves_the_workspace_usable()
    {
        Draws draws = Fixtures.Gaussian(300, 3, seed: 1);
        using var source = new CancellationTokenSource();
        using var workspace = new Workspace();
        var options = new WeighOptions { Progress = new Listener(_ => source.Cancel()) };
        Assert.ThrowsAny<OperationCanceledException>(() => workspace.Weigh(draws.View, new double[300], options, source.Token));
        Assert.Equal(SteinStatus.Converged, workspace.Weigh(draws.View, new double[300]).Status);
    }

    private sealed class Listener(Action<SteinProgress> hear) : IProgress<SteinProgress>
    {
        public void Report(SteinProgress value) => hear(value);
    }
}
