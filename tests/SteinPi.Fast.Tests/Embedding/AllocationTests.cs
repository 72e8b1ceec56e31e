using Microsoft.Extensions.ObjectPool;

namespace SteinPi.Tests;

public class AllocationTests
{
    private const int Calls = 3;

    [Theory]
    [InlineData("managed")]
    [InlineData("openblas")]
    [InlineData("mkl")]
    public Task A_warm_call_allocates_nothing_on_one_thread_and_under_a_kilobyte_on_several(string blas) => Isolated.Run(
        static () =>
        {
            ObjectPool<Workspace> pool = Workspace.CreatePool();
            RequireNothing(pool, Requests.All(threads: 1));
            using var listener = new Listener();
            RequireNothing(pool, Requests.All(threads: 1));
            RequireLittleOnSeveral(pool);
            Assert.NotEmpty(listener.Heard);
        },
        ("STEINPI_BLAS", blas == "mkl" ? DensePaths.Mkl : DensePaths.RequireInstalled(blas)));

    [Fact]
    public Task No_option_makes_a_warm_call_allocate() =>
        Isolated.Run(static () => RequireNothing(Workspace.CreatePool(), Requests.Variants()));

    [Fact]
    public Task Requests_of_one_size_allocate_nothing_whatever_their_data() => Isolated.Run(static () =>
    {
        using var workspace = new Workspace();
        double[] mean = new double[Requests.Dimension], sd = new double[Requests.Dimension];
        SampleOptions[] runs = [.. Enumerable.Range(0, 20).Select(seed => Requests.SmallRun with { Seed = seed })];
        Target model = Requests.Logistic();
        long BytesOf(SampleOptions run)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            workspace.Sample(model, mean, sd, run);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(new long[10], runs.Select(BytesOf).ToArray()[10..]);
    });

    private static void RequireNothing(ObjectPool<Workspace> pool, (string Name, Action<Workspace, CancellationToken> Call)[] requests) =>
        Assert.All(requests, request =>
        {
            BytesOfCalls(pool, request.Call, 1, GC.GetAllocatedBytesForCurrentThread);
            long bytes = BytesOfCalls(pool, request.Call, Calls, GC.GetAllocatedBytesForCurrentThread);
            Assert.True(bytes == 0, $"{request.Name}: {Calls} calls on one thread allocated {bytes} bytes");
        });

    private static void RequireLittleOnSeveral(ObjectPool<Workspace> pool)
    {
        const int Threads = 3;
        foreach ((string name, Action<Workspace, CancellationToken> call) in Requests.All(Threads))
        {
            // A worker warms up when the scheduler first lets it take a task, so each may spoil one batch, however late.
            long bytes = long.MaxValue;
            for (int batch = 0; batch <= Threads && bytes >= 1000 * Calls; batch++)
            {
                bytes = BytesOfCalls(pool, call, Calls, static () => GC.GetTotalAllocatedBytes(precise: true));
            }

            Assert.True(bytes < 1000 * Calls, $"{name}: {Calls} calls on {Threads} threads allocated {bytes} bytes");
        }
    }

    private static long BytesOfCalls(ObjectPool<Workspace> pool, Action<Workspace, CancellationToken> call, int calls, Func<long> allocated)
    {
        using var source = new CancellationTokenSource();
        long before = allocated();
        for (int i = 0; i < calls; i++)
        {
            Workspace workspace = pool.Get();
            call(workspace, source.Token);
            pool.Return(workspace);
        }

        return allocated() - before;
    }
}
