namespace SteinPi.Benchmarks;

/// <summary>The streaming thinner, whole and in merged shards, beside batch thinning of the same chain under the same geometry.</summary>
internal sealed class StreamComparison : IComparison
{
    private const int RowsInBatch = 10_000;
    private const int Shards = 4;

    public string Name => "thin-stream";

    public string Summary => "Streaming beside batch thinning of a MALA chain [--n 5e6] [--d 10] [--m 200] [--threads] [--shards]";

    public int Run(Arguments arguments)
    {
        int n = arguments.Count("n", 5_000_000), d = arguments.Count("d", 10), m = arguments.Count("m", 200);
        var options = new ThinOptions { Threads = arguments.Count("threads", Environment.ProcessorCount) };
        Draws draws = MalaChain.Run(n, d);

        using var whole = new StreamingThinner(d, m, options);
        double streamSeconds = Measure.Seconds(() => Feed(whole, draws, 0, n)), batchKsd = 0;
        ThinningSnapshot stream = whole.Snapshot();
        options = options with { Geometry = stream.Geometry };
        double batchSeconds = Measure.Seconds(() => batchKsd = Stein.Thin(draws, m, options).Ksd);

        Table.Header($"{n} MALA steps, d = {d}, m = {m}, {options.Threads} threads", "seconds", "KSD", "ratio to batch");
        Table.Row("batch, greedy", batchSeconds, batchKsd, 1);
        Table.Row("stream", streamSeconds, stream.Picks.Ksd, stream.Picks.Ksd / batchKsd);
        if (arguments.Has("shards"))
        {
            using var merged = new StreamingThinner(d, m, options);
            double seconds = Measure.Seconds(() => MergeShards(merged, draws, options)), ksd = merged.Snapshot().Picks.Ksd;
            Table.Row($"{Shards} shards, merged", seconds, ksd, ksd / batchKsd);
        }

        return 0;
    }

    private static void MergeShards(StreamingThinner merged, Draws draws, ThinOptions options)
    {
        for (long shard = 0; shard < Shards; shard++)
        {
            using var thinner = new StreamingThinner(merged.Dimension, merged.Count, options);
            Feed(thinner, draws, (int)(draws.Count * shard / Shards), (int)(draws.Count * (shard + 1) / Shards));
            merged.Merge(thinner);
        }
    }

    private static void Feed(StreamingThinner thinner, Draws draws, int first, int end)
    {
        for (int row = first, d = draws.Dimension; row < end; row += RowsInBatch)
        {
            Range values = (row * d)..(Math.Min(row + RowsInBatch, end) * d);
            thinner.Add(new(draws.Points.Span[values], draws.Scores.Span[values], d));
        }
    }
}
