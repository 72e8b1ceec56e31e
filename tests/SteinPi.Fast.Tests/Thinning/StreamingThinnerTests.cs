namespace SteinPi.Tests;

public class StreamingThinnerTests
{
    private const int FirstBlock = 16_384;

    private static readonly ThinOptions s_given = new() { Geometry = Fixtures.RandomGeometry(3, 1) };

    [Theory]
    [InlineData(ThinningMethod.Greedy)]
    [InlineData(ThinningMethod.Moments)]
    public void A_stream_within_its_first_block_gives_the_picks_of_batch_thinning(ThinningMethod method)
    {
        Draws draws = Fixtures.Gaussian(3000, 3, seed: 1, repeats: 0.4);
        WeightedDraws batch = Stein.Thin(draws, 40, new() { Method = method });
        ThinningSnapshot stream = Run(draws, 40, new() { Method = method }, batchLength: 700);
        Assert.Equal(batch.Indices.Select(row => (long)row), stream.Indices);
        Assert.Equal((3000, batch.Distinct), (stream.Seen, stream.Distinct));
        Close.Relative(batch.Ksd, stream.Picks.Ksd, 1e-10);
    }

    [Theory]
    [InlineData(2, null, ThinningMethod.Greedy)]
    [InlineData(10, null, ThinningMethod.Greedy)]
    [InlineData(4, 3, ThinningMethod.Greedy)]
    [InlineData(5, null, ThinningMethod.Moments)]
    public void A_long_stream_reports_its_true_discrepancy_and_keeps_up_with_batch_thinning(int d, int? order, ThinningMethod method)
    {
        Draws draws = Fixtures.Gaussian(120_000, d, seed: d, repeats: 0.4);
        var options = new ThinOptions { Kernel = order is { } r ? SteinKernel.Kgm(r) : SteinKernel.Langevin(), Method = method };
        ThinningSnapshot stream = Run(draws, 50, options, batchLength: 5000);
        AssertConsistent(draws, stream, options.Kernel);
        Assert.Equal(Stein.CountDistinct(draws), stream.Distinct);
        Assert.Contains(stream.Indices, index => index > FirstBlock);
        Assert.InRange(stream.Picks.Ksd, 0, 1.2 * Stein.Thin(draws, 50, new() { Kernel = options.Kernel, Geometry = stream.Geometry }).Ksd);
    }

    [Fact]
    public void Batches_threads_and_snapshots_do_not_change_a_bit()
    {
        Draws draws = Fixtures.Gaussian(30_000, 3, seed: 2, repeats: 0.4);
        ThinningSnapshot expected = Run(draws, 30, new() { Threads = 1 }, draws.Count);
        foreach ((int threads, int batchLength) in new[] { (2, 1), (2, FirstBlock), (5, 4099) })
        {
            ThinningSnapshot actual = Run(draws, 30, new() { Threads = threads }, batchLength, snapshots: batchLength > 1);
            Assert.Equal(expected.Indices, actual.Indices);
            Assert.Equal((expected.Picks.Ksd, expected.Distinct), (actual.Picks.Ksd, actual.Distinct));
        }
    }

    [Theory]
    [InlineData(500, 100_000)]
    [InlineData(7000, 100_000)]
    [InlineData(40_000, 100_000)]
    [InlineData(300, 2000)]
    public void A_fitted_geometry_survives_burn_in(int burnIn, int chainLength)
    {
        Draws draws = ThinningFixtures.WithBurnIn(Fixtures.Gaussian(80_000, 3, seed: 3), burnIn, distance: 1e6, chainLength);
        ThinningSnapshot stream = Run(draws, 50, new(), batchLength: 1000);
        AssertConsistent(draws, stream, SteinKernel.Langevin());
        Close.Vectors([1, 0, 0, 0, 1, 0, 0, 0, 1], stream.Geometry.Scale, 0.35);
        Assert.All(stream.Picks.Mean(), mean => Close.Absolute(0, mean, 0.05));
        Assert.Equal(burnIn > FirstBlock, stream.Picks.WarningDetails.Any(warning => warning.Code == "burn_in_dropped"));
    }

    [Fact]
    public void Picks_from_a_first_block_of_pure_burn_in_leave_no_rounding_behind()
    {
        Draws draws = ThinningFixtures.WithBurnIn(Fixtures.Gaussian(90_000, 3, seed: 4), 70_000, distance: 1e8);
        AssertConsistent(draws, Run(draws, 20, s_given, batchLength: 1000), SteinKernel.Langevin());
    }

    [Fact]
    public void Distinct_picks_stay_distinct_when_states_come_round_again()
    {
        Draws few = Fixtures.Gaussian(30, 3, seed: 5);
        Draws draws = ThinningFixtures.Rows(few, Enumerable.Range(0, 20_000).Select(row => row % 30));
        Assert.Equal(25, Run(draws, 25, s_given with { Distinct = true }, batchLength: 999).Picks.Distinct);
        Assert.InRange(Run(draws, 25, s_given, batchLength: 999).Picks.Distinct, 1, 24);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(20_000)]
    [InlineData(39_900)]
    public void Merged_shards_are_no_worse_than_either_and_index_the_joined_stream(int cut)
    {
        Draws draws = Fixtures.Gaussian(40_000, 3, seed: 6);
        using StreamingThinner first = new(3, 30, s_given), second = new(3, 30, s_given);
        Feed(first, draws, 0, cut, 5000);
        Feed(second, draws, cut, draws.Count, 5000);
        double better = Math.Min(cut > 0 ? first.Snapshot().Picks.Ksd : double.MaxValue, second.Snapshot().Picks.Ksd);

        first.Merge(second);
        ThinningSnapshot merged = first.Snapshot();
        AssertConsistent(draws, merged, SteinKernel.Langevin());
        Assert.Equal((40_000, 40_000), (merged.Seen, merged.Distinct));
        Assert.InRange(merged.Picks.Ksd, 0, better * (1 + 1e-10));
    }

    [Fact]
    public void Only_thinners_with_one_kernel_merge()
    {
        using StreamingThinner given = new(3, 5, s_given), fitted = new(3, 5), larger = new(3, 6, s_given);
        using StreamingThinner kgm = new(3, 5, s_given with { Kernel = SteinKernel.Kgm() });
        foreach (StreamingThinner other in new[] { given, fitted, larger, kgm })
        {
            other.Add(Fixtures.Gaussian(50, 3, seed: 7).View);
            Assert.Throws<ArgumentException>(() => given.Merge(other));
        }

        Assert.Equal(50, given.Seen);
    }

    [Fact]
    public void Misuse_throws_and_changes_nothing()
    {
        Assert.Throws<ArgumentException>(() => new StreamingThinner(2, 5, s_given));
        Assert.Throws<ArgumentException>(() => new StreamingThinner(2, 5, new() { GradientFree = new() }));
        Assert.Throws<ArgumentException>(() => new StreamingThinner(2, 5, new() { Regularization = new() }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new StreamingThinner(2, 0));

        var thinner = new StreamingThinner(2, 5, new() { CheckResult = false });
        Assert.Throws<InvalidOperationException>(() => thinner.Snapshot());
        Assert.Throws<ArgumentException>(() => thinner.Add(new([1, 2, 3], [1, 2, 3], 3)));
        Assert.Throws<ArgumentException>(() => thinner.Add(new([1, 2], [], 2)));
        var notFinite = Assert.Throws<ArgumentException>(() => thinner.Add(new([1, 2, 3, 4], [1, 2, double.NaN, 4], 2)));
        Assert.Contains("row 1, column 0", notFinite.Message);
        Assert.Throws<OperationCanceledException>(() => thinner.Add(new([1, 2], [1, 2], 2), new CancellationToken(canceled: true)));
        Assert.Equal(0, thinner.Seen);

        thinner.Add(new([1, 2], [1, 2], 2));
        Assert.Equal([0, 0, 0, 0, 0], thinner.Snapshot().Indices);
        Assert.NotEmpty(thinner.Snapshot().Picks.Warnings);
        thinner.Add(Fixtures.Gaussian(100, 2, seed: 8).View);
        Assert.Empty(thinner.Snapshot().Picks.Warnings);

        thinner.Dispose();
        Assert.Throws<ObjectDisposedException>(() => thinner.Add(new([1, 2], [1, 2], 2)));
    }

    [Fact]
    public void Chains_on_several_threads_may_feed_one_thinner()
    {
        using var thinner = new StreamingThinner(3, 20, s_given);
        Parallel.For(0, 4, chain => Feed(thinner, Fixtures.Gaussian(6000, 3, seed: chain), 0, 6000, 100));
        ThinningSnapshot stream = thinner.Snapshot();
        Assert.Equal(24_000, stream.Seen);
        Close.Relative(Stein.Discrepancy(stream.Picks.Draws, s_given), stream.Picks.Ksd, 1e-9);
    }

    [Theory]
    [InlineData(true, 1.0, false)]
    [InlineData(true, 2.0, true)]
    [InlineData(false, 2.0, false)]
    public void Snapshots_check_the_scores_of_merged_streams(bool isChecked, double factor, bool warns)
    {
        Draws draws = Fixtures.Gaussian(40_000, 2, seed: 5);
        var options = new ThinOptions
        {
            Method = ThinningMethod.Moments,
            Geometry = Stein.FitGeometry(draws),
            CheckResult = isChecked,
        };
        using StreamingThinner first = new(2, 50, options), second = new(2, 50, options);
        first.Add(new(draws.Points.Span[..2000], draws.Scores.Span[..2000], 2));
        second.Add(new(draws.Points.Span, draws.Scores.ToArray().Select(score => factor * score).ToArray(), 2));
        first.Merge(second);
        Assert.Equal(warns ? ["identities_fail"] : [], first.Snapshot().Picks.WarningDetails.Select(warning => warning.Code));
    }

    [Fact]
    public void A_stream_names_its_columns_in_warnings()
    {
        using var thinner = new StreamingThinner(2, 2, new() { Names = ["a", "fixed"] });
        thinner.Add(new([1, 7, 2, 7, 4, 7], [1, 0, 0, 0, -2, 0], 2));
        Assert.Contains(thinner.Snapshot().Picks.WarningDetails, warning => warning.Parameters is ["fixed"]);
    }

    [Fact]
    public void A_running_stream_allocates_nothing()
    {
        Draws draws = Fixtures.Gaussian(40_000, 3, seed: 9);
        using var thinner = new StreamingThinner(3, 20, new() { Threads = 1 });
        Feed(thinner, draws, 0, 20_000, 1000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Feed(thinner, draws, 20_000, 40_000, 1000);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static ThinningSnapshot Run(Draws draws, int count, ThinOptions options, int batchLength, bool snapshots = false)
    {
        using var thinner = new StreamingThinner(draws.Dimension, count, options);
        for (int row = 0; row < draws.Count; row += batchLength)
        {
            Feed(thinner, draws, row, Math.Min(row + batchLength, draws.Count), batchLength);
            Assert.Equal(thinner.Seen, snapshots ? thinner.Snapshot().Seen : Math.Min(row + batchLength, draws.Count));
        }

        return thinner.Snapshot();
    }

    private static void Feed(StreamingThinner thinner, Draws draws, int first, int end, int batchLength)
    {
        for (int row = first, d = draws.Dimension; row < end; row += batchLength)
        {
            Range values = (row * d)..(Math.Min(row + batchLength, end) * d);
            thinner.Add(new(draws.Points.Span[values], draws.Scores.Span[values], d));
        }
    }

    private static void AssertConsistent(Draws draws, ThinningSnapshot stream, SteinKernel kernel)
    {
        Draws named = ThinningFixtures.Rows(draws, stream.Indices.Select(index => (int)index));
        Assert.Equal(named.Points.ToArray(), stream.Picks.Draws.Points.ToArray());
        Assert.Equal(named.Scores.ToArray(), stream.Picks.Draws.Scores.ToArray());
        Close.Relative(ScalarKernel.Ksd(ScalarKernel.Gram(named, kernel, stream.Geometry), stream.Picks.Weights), stream.Picks.Ksd, 1e-8);
    }
}
