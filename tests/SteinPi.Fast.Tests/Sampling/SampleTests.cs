namespace SteinPi.Tests;

public class SampleTests
{
    private static readonly SampleOptions s_small = new() { Draws = 150, Warmup = 200 };
    private static readonly Target s_correlated = TestTargets.Correlated([1, -2, 3], [0.5, 2, 1], 0.7);

    public static TheoryData<SampleMethod> Methods => [.. Enum.GetValues<SampleMethod>()];

    [Fact]
    public void Summaries_are_on_the_constrained_scale()
    {
        Posterior posterior = Stein.Sample(new TestTargets.LogGamma(true), s_small);
        Assert.Equal(["rate"], posterior.Names);
        Close.Absolute(3, posterior.Mean()[0], 0.005);
        Close.Absolute(Math.Sqrt(3), posterior.StandardDeviation()[0], 0.03);
        Close.Absolute(2.674, posterior.Quantile(0.5)[0], 0.15);
        Close.Absolute(12, posterior.Expect(rate => rate[0] * rate[0]), 0.1);
        Close.Absolute(0.92278, posterior.Unconstrained.Mean()[0], 0.005, "digamma of 3");
        Assert.True(posterior.Report.Ksd < posterior.Report.RawKsd / 10);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_parts_of_the_result_agree(SampleMethod method)
    {
        Posterior posterior = Stein.Sample(s_correlated, s_small with { Method = method });
        WeightedDraws kept = posterior.Unconstrained;
        var kernel = new SteinOptions { Geometry = posterior.Geometry, Kernel = s_small.Kernel };
        Close.Relative(Stein.WeightedDiscrepancy(kept.Draws, [.. kept.Weights], kernel), posterior.Report.Ksd, 1e-5);
        Close.Relative(Stein.Discrepancy(posterior.Chains, kernel), posterior.Report.RawKsd, 1e-9);
        Close.Absolute(1, kept.Weights.Sum(), 1e-12);
        Assert.Equal(kept.Draws.Points.ToArray(), posterior.Values.ToArray());
        Assert.Equal(method is not (SampleMethod.None or SampleMethod.Importance), posterior.Origins.Any(origin => origin.Rejected));

        double[] score = new double[3];
        foreach ((int row, ChainStep origin) in posterior.Origins.Index())
        {
            ReadOnlySpan<double> point = kept.Draws.View.Point(row);
            Assert.Equal(!origin.Rejected, point.SequenceEqual(posterior.Chains.View.Point(origin.Chain * s_small.Draws + origin.Step)));
            Assert.Equal(s_correlated.LogDensity(point, score), kept.Draws.LogDensities.Span[row]);
            Assert.Equal(score, kept.Draws.View.Score(row));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_seed_gives_the_same_bits_on_any_threads(SampleMethod method)
    {
        double[] Run(int threads, long seed)
        {
            Posterior posterior = Stein.Sample(s_correlated, s_small with { Method = method, Threads = threads, Seed = seed });
            double[] diagnostics = [.. posterior.RHat, .. posterior.Ess, posterior.Report.RawKsd];
            return [.. posterior.Values.Span, .. posterior.Unconstrained.Weights, .. diagnostics];
        }

        double[] expected = Run(threads: 1, seed: 7);
        Assert.Equal(expected, Run(threads: 2, seed: 7));
        Assert.Equal(expected, Run(threads: 5, seed: 7));
        Assert.NotEqual(expected, Run(threads: 1, seed: 8));
    }

    [Fact]
    public void Rejected_proposals_lower_the_discrepancy_and_leave_the_chains_alone()
    {
        Posterior with = Stein.Sample(s_correlated, s_small), without = Stein.Sample(s_correlated, s_small with { KeepRejected = false });
        Assert.Equal(without.Chains.Points.ToArray(), with.Chains.Points.ToArray());
        Assert.DoesNotContain(without.Origins, origin => origin.Rejected);
        Assert.True(with.Report.Ksd < without.Report.Ksd);
    }

    [Theory]
    [InlineData(Invariant.Pi, true)]
    [InlineData(Invariant.Power, true)]
    [InlineData(Invariant.P, false)]
    public void Unweighted_draws_warn_of_bias_unless_they_come_from_p(Invariant invariant, bool warns)
    {
        Posterior posterior = Stein.Sample(s_correlated, new() { Method = SampleMethod.None, Invariant = invariant, Draws = 400 });
        Assert.Equal(warns ? ["not_reweighted"] : [], posterior.WarningDetails.Codes());
    }

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(2, 0, true)]
    [InlineData(1, 0.5, true)]
    public void A_wrong_gradient_is_noticed(double factor, double offset, bool warns)
    {
        Target target = Target.Create(1, (x, score) =>
        {
            score[0] = offset - factor * x[0];
            return -x[0] * x[0] / 2;
        });
        Posterior posterior = Stein.Sample(target, new() { Draws = 2000, Sampler = SamplerKind.Mala });
        Assert.Equal(warns ? ["fell_back_to_importance"] : [], posterior.WarningDetails.Codes());
        Close.Absolute(0, posterior.Mean()[0], 0.15);
        Close.Absolute(1, posterior.StandardDeviation()[0], 0.1);
    }

    [Fact]
    public void Chains_too_long_to_keep_are_thinned_as_they_run()
    {
        SampleOptions options =
            s_small with { Method = SampleMethod.Thin, ThinCount = 30, Draws = 5003, MemoryLimit = 1_000_000, Threads = 1 };
        Posterior streamed = Stein.Sample(s_correlated, options);
        Draws whole = Stein.RunChains(s_correlated, options with { MemoryLimit = long.MaxValue });
        Assert.Equal(5003, streamed.Report.Steps);
        Assert.InRange(streamed.Chains.Count, 256, whole.Count / 10);
        Assert.Equal(whole.View.Point(5003), streamed.Chains.View.Point(streamed.Chains.Count / 4));
        Assert.Equal(30, streamed.Origins.Count);
        Assert.Contains(streamed.Origins, origin => origin.Step > 2500);
        foreach ((int row, ChainStep origin) in streamed.Origins.Index())
        {
            Assert.Equal(whole.View.Point(origin.Chain * 5003 + origin.Step), streamed.Unconstrained.Draws.View.Point(row));
        }

        var kernel = new ThinOptions { Geometry = streamed.Geometry, Method = options.ThinningMethod };
        Close.Relative(Stein.Discrepancy(streamed.Unconstrained.Draws, kernel), streamed.Report.Ksd, 1e-6);

        // The ratio to thinning all at once varies by a tenth from seed to seed.
        Assert.InRange(Enumerable.Range(0, 6).Select(seed => options with { Seed = seed }).Average(run =>
        {
            Posterior posterior = Stein.Sample(s_correlated, run);
            Draws chains = Stein.RunChains(s_correlated, run with { MemoryLimit = long.MaxValue });
            return posterior.Report.Ksd / Stein.Thin(chains, 30, kernel with { Geometry = posterior.Geometry }).Ksd;
        }), 0, 1.15);
        Assert.Equal(streamed.Values.ToArray(), Stein.Sample(s_correlated, options with { Threads = 3 }).Values.ToArray());
    }

    [Fact]
    public void One_draw_of_one_chain_is_a_result_with_a_warning()
    {
        Posterior posterior = Stein.Sample(s_correlated, s_small with { Chains = 1, Draws = 1 });
        Assert.All(posterior.Mean(), mean => Assert.True(double.IsFinite(mean)));
        Assert.Contains("too_short", posterior.WarningDetails.Codes());
    }

    [Fact]
    public void Options_that_do_not_suit_the_target_are_refused_by_name()
    {
        string Refusal(SampleOptions options) => Assert.Throws<ArgumentException>(() => Stein.Sample(s_correlated, options)).Message;
        Assert.Contains("Start must hold 3 values", Refusal(new() { Start = new double[4] }));
        Assert.Contains("Start holds NaN", Refusal(new() { Start = new[] { 0, double.NaN, 0 } }));
        Assert.Contains("Geometry has dimension 1", Refusal(new() { Geometry = new FittedGeometry([1.0], [0.0]) }));
        Assert.Contains(
            "Adaptation has dimension 1", Refusal(new() { Adaptation = Stein.Sample(TestTargets.Normal(1), s_small).Adaptation }));
        Assert.Contains("memory limit", Refusal(new() { Chains = 1000, Draws = int.MaxValue }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SampleOptions { TargetAcceptance = 1 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SampleOptions { Warmup = -1 });
    }
}
