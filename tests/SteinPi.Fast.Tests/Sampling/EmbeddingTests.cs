namespace SteinPi.Tests;

/// <summary>What a service relies on: no allocation, warm starts, and prompt, truthful endings.</summary>
public class EmbeddingTests
{
    private static readonly SampleOptions s_small = new() { Chains = 2, Draws = 100, Warmup = 100, Threads = 1 };
    private static readonly Target s_normal = TestTargets.Normal(4);

    [Theory]
    [MemberData(nameof(SampleTests.Methods), MemberType = typeof(SampleTests))]
    public void A_whole_inference_allocates_nothing(SampleMethod method)
    {
        using var workspace = new Workspace();
        double[] mean = new double[4], deviation = new double[4];
        SampleOptions cold = s_small with { Method = method, TimeLimit = TimeSpan.FromHours(1) };
        workspace.Sample(s_normal, mean, deviation, cold);
        SampleOptions warm = cold with { Adaptation = workspace.CopyAdaptation(), Warmup = null };
        workspace.Sample(s_normal, mean, deviation, warm);

        long before = GC.GetAllocatedBytesForCurrentThread();
        workspace.Sample(s_normal, mean, deviation, warm);
        SamplingReport report = workspace.Sample(s_normal, mean, deviation, cold);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        Posterior expected = Stein.Sample(s_normal, cold);
        Assert.Equal(expected.Report, report);
        Assert.Equal([.. expected.Mean(), .. expected.StandardDeviation()], [.. mean, .. deviation]);
    }

    [Fact]
    public void An_adaptation_skips_warm_up()
    {
        Target target = TestTargets.Correlated([500, 0], [0.01, 100], 0.9);
        Adaptation adaptation = Stein.Sample(target, s_small).Adaptation;
        int calls = 0;
        SampleOptions warm = s_small with { Adaptation = adaptation, Warmup = null, Chains = 3, Invariant = Invariant.P };
        Posterior posterior = Stein.Sample(Watched(target, () => calls++), warm);
        Assert.Equal(3 * (1 + 100), calls);
        Assert.Equal(adaptation.StepSize, posterior.Adaptation.StepSize);
        Close.Absolute(500, posterior.Mean()[0], 1e-4);
        Close.Relative(100, posterior.StandardDeviation()[1], 0.03);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(5000)]
    public void An_exception_reaches_the_caller_and_stops_the_other_chains(int failingCall)
    {
        using var workspace = new Workspace();
        var failure = new FormatException("from the target");
        int calls = 0;
        Target failing = Watched(s_normal, () => _ = Interlocked.Increment(ref calls) == failingCall ? throw failure : 0);
        SampleOptions endless = s_small with { Threads = 2, Warmup = int.MaxValue };
        Assert.Same(failure, Assert.Throws<FormatException>(() => workspace.Sample(failing, new double[4], new double[4], endless)));
        Assert.Equal(Stein.Sample(s_normal, s_small).Report, workspace.Sample(s_normal, new double[4], new double[4], s_small));
    }

    [Fact]
    public void Cancellation_acts_within_a_few_evaluations_in_every_phase()
    {
        int total = 0;
        SampleOptions options = s_small with { Geometry = Geometry.Hessian(s_normal) };
        Stein.Sample(Watched(s_normal, () => total++), options);
        for (int at = 1; at <= total; at += 37)
        {
            using var source = new CancellationTokenSource();
            int calls = 0;
            Target target = Watched(s_normal, () => CancelIf(++calls == at, source));
            Assert.Throws<OperationCanceledException>(() => Stein.Sample(target, options, source.Token));
            Assert.InRange(calls - at, 0, 3);
        }
    }

    [Fact]
    public void Stopping_early_during_sampling_returns_what_there_is_and_says_so()
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        SampleOptions options = s_small with { Draws = 100_000, StopEarly = source.Token, Invariant = Invariant.Pi };
        Posterior posterior = Stein.Sample(Watched(s_normal, () => CancelIf(++calls == 20_000, source)), options);
        Assert.Equal(SteinStatus.Interrupted, posterior.Report.Status);
        Assert.InRange(posterior.Report.Steps, 3500, 5000);
        Assert.Equal(
            ["sampling_cut_short", "estimates_cut_short", "not_post_processed", "not_measured"], posterior.WarningDetails.Codes());
        Assert.True(double.IsNaN(posterior.Report.Ksd));
        Draws uninterrupted = Stein.RunChains(s_normal, s_small with { Draws = posterior.Report.Steps, Invariant = Invariant.Pi });
        Assert.Equal(uninterrupted.Points.Span, posterior.Chains.Points.Span);
        Assert.All(posterior.StandardDeviation(), deviation => Close.Absolute(1, deviation, 0.05));
    }

    [Fact]
    public void A_time_limit_cuts_warm_up_to_leave_time_for_draws()
    {
        Posterior posterior = Stein.Sample(s_normal, s_small with { Warmup = int.MaxValue, TimeLimit = TimeSpan.FromSeconds(2) });
        Assert.Equal(SteinStatus.OutOfTime, posterior.Report.Status);
        Assert.Contains("warmup_cut_short", posterior.WarningDetails.Codes());
    }

    [Fact]
    public void Without_a_single_draw_there_is_no_result()
    {
        Assert.Throws<TimeoutException>(() => Stein.Sample(s_normal, s_small with { TimeLimit = TimeSpan.Zero }));
        Assert.Throws<OperationCanceledException>(() => Stein.Sample(s_normal, s_small with { StopEarly = new(canceled: true) }));
    }

    private static Target Watched(Target target, Action onCall) => Target.Create(target.Dimension, (x, score) =>
    {
        onCall();
        return target.LogDensity(x, score);
    });

    private static void CancelIf(bool condition, CancellationTokenSource source)
    {
        if (condition)
        {
            source.Cancel();
        }
    }
}
