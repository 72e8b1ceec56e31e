namespace SteinPi.Benchmarks;

/// <summary>The spread of a service's calls. A fixed loop of the same length takes turns with each, and shows the machine's own.</summary>
internal sealed class LatencyComparison : IComparison
{
    private const int WarmupCalls = 20;

    public string Name => "latency";

    public string Summary => "Percentiles of small calls on a pooled workspace, beside a fixed loop's [--calls 3000] [--threads 1]";

    public int Run(Arguments arguments)
    {
        int calls = arguments.Count("calls", 3000), threads = arguments.Count("threads", 1);
        var pool = Workspace.CreatePool();
        Table.Header(
            $"{calls} calls, {threads} threads, {Stein.DescribeBlas().Name}",
            "p50 ms", "p99 ms", "p99.9 ms", "p99 / p50", "bytes a call", "collections");
        foreach ((string name, Action<Workspace> request) in Requests(threads))
        {
            Compare(name, calls, () =>
            {
                Workspace workspace = pool.Get();
                request(workspace);
                pool.Return(workspace);
            });
        }

        return 0;
    }

    private static (string Name, Action<Workspace> Request)[] Requests(int threads)
    {
        const int Dimension = 4;
        Draws thousand = Inputs.NormalDraws(1000, Dimension), fiveHundred = Inputs.NormalDraws(500, Dimension);
        (Target model, SampleOptions sample) = Inputs.SmallInference(threads);
        int[] picks = new int[50];
        double[] weights = new double[fiveHundred.Count], mean = new double[Dimension], sd = new double[Dimension];
        var thin = new ThinOptions { Threads = threads };
        var weigh = new WeighOptions { Threads = threads };
        SampleOptions resume = sample with { Warmup = null, Adaptation = Stein.Sample(model, sample).Adaptation };
        SampleOptions calibrated = sample with { Method = SampleMethod.Calibrated };
        SampleOptions calibratedResume = resume with { Method = SampleMethod.Calibrated };
        return
        [
            ("Thin 1,000 draws to 50, d = 4", workspace => workspace.Thin(thousand.View, picks, thin)),
            ("Weigh 500 draws, d = 4", workspace => workspace.Weigh(fiveHundred.View, weights, weigh)),
            ("Infer a logistic regression, d = 4, 2 × (200 + 125) steps", workspace => workspace.Sample(model, mean, sd, sample)),
            ("The same from an earlier adaptation", workspace => workspace.Sample(model, mean, sd, resume)),
            ("The same inference, calibrated", workspace => workspace.Sample(model, mean, sd, calibrated)),
            ("Calibrated, from an earlier adaptation", workspace => workspace.Sample(model, mean, sd, calibratedResume)),
        ];
    }

    private static void Compare(string name, int calls, Action call)
    {
        Action loop = Calibration.Lasting(Measure.Median(Enumerable.Range(0, WarmupCalls).Select(_ => Measure.Seconds(call))));
        double[] ours = new double[calls], fixedLoop = new double[calls];
        GC.Collect();
        GC.WaitForPendingFinalizers();
        (int collections, long bytes) = (GC.CollectionCount(0), GC.GetTotalAllocatedBytes(precise: true));
        for (int i = 0; i < calls; i++)
        {
            (ours[i], fixedLoop[i]) = (Measure.Seconds(call), Measure.Seconds(loop));
        }

        (collections, bytes) = (GC.CollectionCount(0) - collections, GC.GetTotalAllocatedBytes(precise: true) - bytes);
        Table.Row([name, .. Percentiles(ours), (double)bytes / calls, collections]);
        Table.Row(["*a fixed loop*", .. Percentiles(fixedLoop), "", ""]);
    }

    private static object[] Percentiles(double[] seconds)
    {
        Array.Sort(seconds);
        double Milliseconds(double part) => 1e3 * seconds[(int)Math.Ceiling(part * seconds.Length) - 1];
        return [Milliseconds(0.5), Milliseconds(0.99), Milliseconds(0.999), Milliseconds(0.99) / Milliseconds(0.5)];
    }
}
