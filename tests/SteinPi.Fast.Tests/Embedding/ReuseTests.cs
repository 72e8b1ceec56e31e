using System.Runtime.CompilerServices;

namespace SteinPi.Tests;

/// <summary>What passes from one request to the next, and what must not.</summary>
public class ReuseTests
{
    [Fact]
    public void An_earlier_request_s_adaptation_replaces_warm_up()
    {
        // Scales from 0.001 to 1,000 around a distant mean: chains that were not adapted would get nowhere.
        double[] scales = [1e-3, 0.1, 10, 1e3];
        int evaluations = 0;
        Target target = Target.Create(scales.Length, (point, score) =>
        {
            evaluations++;
            double logDensity = 0;
            for (int k = 0; k < point.Length; k++)
            {
                double z = (point[k] - 50) / scales[k];
                (score[k], logDensity) = (-z / scales[k], logDensity - 0.5 * z * z);
            }

            return logDensity;
        });
        var options = new SampleOptions { Chains = 2, Draws = 150, Invariant = Invariant.P, Threads = 1 };
        using Workspace first = new(), second = new();
        first.Summaries(target, options);
        evaluations = 0;

        double[] summaries = second.Summaries(target, options with { Adaptation = first.CopyAdaptation(), Seed = 1 });

        // One gradient for each step, and one where each chain starts.
        Assert.Equal(options.Chains * (options.Draws + 1), evaluations);
        Assert.All(scales, (scale, k) => Assert.Equal(50, summaries[k], 0.1 * scale));
        Assert.All(scales, (scale, k) => Assert.Equal(scale, summaries[scales.Length + k], 0.15 * scale));
    }

    [Fact]
    public void A_pooled_workspace_tells_its_next_caller_nothing_of_the_last()
    {
        var pool = Workspace.CreatePool();
        Workspace workspace = pool.Get();
        workspace.Summaries(Requests.Normal, Requests.SmallRun with { Draws = 2 });
        Assert.NotEmpty(workspace.Warnings);

        pool.Return(workspace);

        Assert.Same(workspace, pool.Get());
        Assert.Empty(workspace.Warnings);
        Assert.Throws<InvalidOperationException>(workspace.CopyAdaptation);
    }

    [Fact]
    public void Neither_a_workspace_nor_a_worker_keeps_a_request_s_objects_alive()
    {
        using var workspace = new Workspace();
        WeakReference[] objects = RunOnce(workspace);
        GC.Collect();
        Assert.DoesNotContain(objects, weak => weak.IsAlive);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference[] RunOnce(Workspace workspace)
        {
            using CancellationTokenSource cancel = new(), stop = new();
            Target model = Requests.Logistic();
            SampleOptions options = Requests.SmallRun with { Threads = 2, StopEarly = stop.Token, Progress = new Ignored() };
            workspace.Summaries(model, options, cancel.Token);
            return [new(cancel), new(stop), new(model), new(options.Progress)];
        }
    }

    [Fact]
    public Task A_huge_request_s_memory_goes_back_to_the_system() => Isolated.Run(static () =>
    {
        const long Megabyte = 1 << 20;
        Draws huge = Fixtures.Gaussian(400_000, 10, seed: 1), small = Fixtures.Gaussian(100, 10, seed: 2);
        int[] picks = new int[2];
        using Workspace strict = Workspace.CreatePool(retainedBytes: Megabyte).Get(), generous = Workspace.CreatePool().Get();
        strict.Thin(Fixtures.Gaussian(20_000, 10, seed: 3).View, picks);
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long before = Environment.WorkingSet;

        strict.Thin(huge.View, picks);
        Assert.InRange(Environment.WorkingSet - before, long.MinValue, 25 * Megabyte);

        // Under the limit it is kept for the next such request, but not for good.
        generous.Thin(huge.View, picks);
        long held = Environment.WorkingSet;
        for (int call = 0; call < 40; call++)
        {
            generous.Thin(small.View, picks);
        }

        Assert.InRange(held - Environment.WorkingSet, 25 * Megabyte, long.MaxValue);
        Assert.InRange(Environment.WorkingSet - before, long.MinValue, 25 * Megabyte);
    });

    private sealed class Ignored : IProgress<SteinProgress>
    {
        public void Report(SteinProgress value)
        {
        }
    }
}
