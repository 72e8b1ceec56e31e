namespace SteinPi.Tests;

/// <summary>However a call ends, the workspace then gives the answers of a new one.</summary>
public sealed class FailureTests : IDisposable
{
    // Hours of work, unless something stops it.
    private static readonly SampleOptions s_endless = new() { Chains = 4, Warmup = 0, Draws = 200_000, Method = SampleMethod.Weights };

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 3000)]
    [InlineData(4, 1)]
    [InlineData(4, 3000)]
    public void A_target_s_exception_reaches_the_caller_as_thrown_and_stops_the_other_chains(int threads, int failingEvaluation)
    {
        var thrown = new FormatException("from the target");
        int evaluations = 0;
        void FaultyCode()
        {
            if (Interlocked.Increment(ref evaluations) == failingEvaluation)
            {
                throw thrown;
            }
        }

        Exception caught = Record.Exception(
            () => _workspace.Summaries(Requests.Observed(FaultyCode), s_endless with { Threads = threads }));

        Assert.Same(thrown, caught);
        Assert.Contains(nameof(FaultyCode), caught.StackTrace, StringComparison.Ordinal);
        int atReturn = evaluations;
        Assert.InRange(atReturn, failingEvaluation, threads == 1 ? failingEvaluation : s_endless.Draws / 10);
        RequireUsable();
        Assert.Equal(atReturn, evaluations);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Cancellation_ends_each_chain_within_a_step(int threads)
    {
        using var source = new CancellationTokenSource();
        int evaluations = 0, late = 0;
        Target target = Requests.Observed(() =>
        {
            Interlocked.Add(ref late, source.IsCancellationRequested ? 1 : 0);
            if (Interlocked.Increment(ref evaluations) == 3000)
            {
                source.Cancel();
            }
        });

        var caught = Assert.Throws<OperationCanceledException>(
            () => _workspace.Summaries(target, s_endless with { Threads = threads }, source.Token));

        Assert.Equal(source.Token, caught.CancellationToken);

        // A step on Π takes a gradient and, for a finite difference, at most two more.
        Assert.InRange(late, 0, 3 * threads);
        RequireUsable();
    }

    [Fact]
    public void A_token_that_is_already_cancelled_stops_every_request()
    {
        Assert.All(
            Requests.All(threads: 2), request => Assert.Throws<OperationCanceledException>(() => request.Call(_workspace, new(true))));
        RequireUsable();
    }

    [Theory]
    [InlineData("thin")]
    [InlineData("discrepancy")]
    [InlineData("weigh")]
    public void Cancellation_after_a_call_has_begun_throws(string operation)
    {
        using var source = new CancellationTokenSource();
        var cancel = new OnProgress(source.Cancel);
        Draws draws = Fixtures.Gaussian(1500, Requests.Dimension, seed: 1);
        Action call = operation switch
        {
            "thin" => () => _workspace.Thin(draws.View, new int[500], new() { Progress = cancel }, source.Token),
            "discrepancy" => () => _workspace.Discrepancy(draws.View, new() { Progress = cancel, Threads = 1 }, source.Token),
            _ => () => _workspace.Weigh(draws.View, new double[draws.Count], new() { Progress = cancel }, source.Token),
        };

        Assert.Throws<OperationCanceledException>(call);
        RequireUsable();
    }

    [Fact]
    public void A_deadline_that_has_passed_still_gives_valid_weights()
    {
        Draws draws = Fixtures.Gaussian(1500, Requests.Dimension, seed: 1);
        double[] weights = new double[draws.Count];

        WeighingReport report = _workspace.Weigh(draws.View, weights, new() { TimeLimit = TimeSpan.Zero });

        Assert.Equal(SteinStatus.OutOfTime, report.Status);
        Assert.True(weights.Min() >= 0);
        Assert.Equal(1, weights.Sum(), 1e-12);
        Assert.Equal(SteinStatus.Converged, _workspace.Weigh(Fixtures.Gaussian(100, 4, seed: 1).View, new double[100]).Status);
    }

    [Fact]
    public void A_second_thread_is_refused_and_does_not_disturb_the_running_call()
    {
        Draws draws = Fixtures.Gaussian(50, 2, seed: 1);
        Action[] misuses = [() => _workspace.Discrepancy(draws.View), () => _workspace.CopyAdaptation(), _workspace.Dispose];
        Exception[] refusals = [];
        int evaluations = 0;
        Target target = Requests.Observed(() =>
        {
            if (++evaluations == 200)
            {
                var intruder = new Thread(() => refusals = [.. misuses.Select(Record.Exception)]);
                intruder.Start();
                intruder.Join();
            }
        });

        Assert.Equal(FreshAnswer(), _workspace.Summaries(target));
        Assert.Equal(misuses.Length, refusals.Count(refusal => refusal?.GetType() == typeof(InvalidOperationException)));
    }

    [Fact]
    public void A_target_may_use_the_library_but_not_the_workspace_that_runs_it()
    {
        Draws draws = Fixtures.Gaussian(40, 2, seed: 1);
        SampleOptions options = Requests.SmallRun with { Threads = 2 };

        Assert.Equal(
            FreshAnswer(), _workspace.Summaries(Requests.Observed(() => Stein.Discrepancy(draws, new() { Threads = 2 })), options));
        Assert.Throws<InvalidOperationException>(
            () => _workspace.Summaries(Requests.Observed(() => _workspace.Discrepancy(draws.View)), options));
        RequireUsable();
    }

    [Fact]
    public void Use_after_dispose_throws_and_a_pool_drops_the_workspace()
    {
        var pool = Workspace.CreatePool();
        Workspace workspace = pool.Get();
        workspace.Summaries(Requests.Normal);
        workspace.Dispose();
        workspace.Dispose();

        Assert.All(Requests.All(threads: 1), request => Assert.Throws<ObjectDisposedException>(() => request.Call(workspace, default)));
        Assert.Throws<ObjectDisposedException>(workspace.CopyAdaptation);
        pool.Return(workspace);
        Assert.NotSame(workspace, pool.Get());
    }

    [Fact]
    public Task An_interrupted_caller_waits_for_the_workers_that_are_using_its_memory() => Isolated.Run(static () =>
    {
        using var workspace = new Workspace();
        Thread caller = Thread.CurrentThread;
        using var workerIsIn = new ManualResetEventSlim();
        bool interrupted = false;
        Target target = Requests.Observed(() =>
        {
            if (Thread.CurrentThread == caller)
            {
                Thread.Sleep(workerIsIn.IsSet ? TimeSpan.Zero : TimeSpan.FromMilliseconds(1));
            }
            else if (!workerIsIn.IsSet)
            {
                workerIsIn.Set();
                Thread.Sleep(100);
                caller.Interrupt();
                Thread.Sleep(100);
                interrupted = true;
            }
        });

        Assert.Throws<ThreadInterruptedException>(() =>
        {
            workspace.Summaries(target, Requests.SmallRun with { Threads = 2, Warmup = 2000 });
            Thread.Sleep(1);
        });

        Assert.True(interrupted, "The call ended while a worker was still inside it.");
        Assert.Equal(FreshAnswer(), workspace.Summaries(Requests.Normal, Requests.SmallRun with { Threads = 2 }));
    });

    private static double[] FreshAnswer()
    {
        using var fresh = new Workspace();
        return fresh.Summaries(Requests.Normal);
    }

    private void RequireUsable() =>
        Assert.Equal(FreshAnswer(), _workspace.Summaries(Requests.Normal, Requests.SmallRun with { Threads = 2 }));

    private sealed class OnProgress(Action action) : IProgress<SteinProgress>
    {
        public void Report(SteinProgress value) => action();
    }
}
