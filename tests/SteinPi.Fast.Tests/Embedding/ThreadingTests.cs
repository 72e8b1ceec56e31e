using System.Collections.Concurrent;

namespace SteinPi.Tests;

public class ThreadingTests
{
    [Fact]
    public Task No_mode_touches_the_thread_pool_and_one_thread_starts_no_other() => Isolated.Run(static () =>
    {
        RunEveryRequest(threads: 1);
        Assert.Empty(Workers());
        Assert.Same(Thread.CurrentThread, Assert.Single(ThreadsThatEvaluate(Requests.SmallRun)));

        RunEveryRequest(threads: 3);
        Assert.Equal((0, 0, 0), (ThreadPool.ThreadCount, ThreadPool.CompletedWorkItemCount, ThreadPool.PendingWorkItemCount));
    });

    [Theory]
    [InlineData("1")]
    [InlineData("3")]
    public Task Concurrent_requests_share_workers_within_the_processor_limit_which_then_sleep(string processors)
    {
        Assert.SkipUnless(File.Exists("/proc/self/schedstat"), "the system does not say how long a thread has run");
        return Isolated.Run(
            static () =>
            {
                var options = new SampleOptions { Chains = 8, Draws = 20, Warmup = 50 };
                Parallel.For(0, 4, _ => Stein.Sample(Requests.Normal, options));

                Assert.Equal(Environment.GetEnvironmentVariable("DOTNET_PROCESSOR_COUNT"), $"{options.Threads}");
                Assert.Equal(options.Threads - 1, Workers().Length);
                Assert.True(SpinWait.SpinUntil(WorkersAreStill, TimeSpan.FromMinutes(1)), "An idle worker keeps running.");
            },
            ("DOTNET_PROCESSOR_COUNT", processors));
    }

    [Fact]
    public void Concurrent_requests_from_a_pool_get_the_answers_of_serial_ones()
    {
        Target model = Requests.Logistic();
        var pool = Workspace.CreatePool();
        double[] Answer(int seed, int threads)
        {
            Workspace workspace = pool.Get();
            double[] summaries = workspace.Summaries(model, Requests.SmallRun with { Seed = seed, Threads = threads });
            pool.Return(workspace);
            return summaries;
        }

        double[][] serial = [.. Enumerable.Range(0, 8).Select(seed => Answer(seed, threads: 1))];
        Parallel.For(0, 32, request => Assert.Equal(serial[request % 8], Answer(request % 8, threads: 1 + request % 3)));
    }

    private static void RunEveryRequest(int threads)
    {
        using var workspace = new Workspace();
        using var source = new CancellationTokenSource();
        Array.ForEach(Requests.All(threads), request => request.Call(workspace, source.Token));
    }

    private static ICollection<Thread> ThreadsThatEvaluate(SampleOptions options)
    {
        var seen = new ConcurrentDictionary<Thread, bool>();
        Stein.Sample(Requests.Observed(() => seen[Thread.CurrentThread] = true), options);
        return seen.Keys;
    }

    /// <summary>The folders in which Linux describes our workers. Elsewhere there are none.</summary>
    private static string[] Workers() => OperatingSystem.IsLinux() ? [.. Directory.GetDirectories("/proc/self/task").Where(IsWorker)] : [];

    private static bool IsWorker(string task)
    {
        try
        {
            return File.ReadAllText($"{task}/comm") == "SteinPi worker\n";
        }
        catch (IOException)
        {
            // One of the runtime's threads has just ended.
            return false;
        }
    }

    /// <summary>
    /// Whether every worker is blocked and stays off the processor for a while, which one that spins or polls never does.
    /// </summary>
    private static bool WorkersAreStill()
    {
        static string[] RunTimes() => [.. Workers().Select(task => File.ReadAllText($"{task}/schedstat"))];
        string[] before = RunTimes();
        Thread.Sleep(200);
        return Workers().All(task => File.ReadLines($"{task}/status").Contains("State:\tS (sleeping)")) && before.SequenceEqual(RunTimes());
    }
}
