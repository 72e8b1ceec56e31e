namespace SteinPi.Benchmarks;

/// <summary>The work that is linear in the draws, beside the time that the C yardstick takes to thin as many to 1,000.</summary>
internal sealed class EstimationComparison : IComparison
{
    private const int Picks = 1000;

    public string Name => "estimate";

    public string Summary =>
        "Summaries, calibration and the check beside the C yardstick [--n 1e6] [--d 10] [--threads] [--rounds 3] " +
        "[--only c,summary,calibrated,representative,greedy,unchecked]";

    public int Run(Arguments arguments)
    {
        int n = arguments.Count("n", 1_000_000), d = arguments.Count("d", 10);
        int threads = arguments.Count("threads", Environment.ProcessorCount);
        Draws draws = Skewed(n, d);
        using LimitProgram limit = new(narrow: Stein.InstructionSet != "avx512");
        (double[] weights, int[] picks, ThinOptions thin) = (new double[n], new int[Picks], new() { Threads = threads });
        Estimate[] means = new Estimate[d], deviations = new Estimate[d], quantiles = new Estimate[3 * d];
        (string Key, Action<Workspace>? Call)[] contenders =
        [
            ("c", null),
            ("summary", on => on.Summarize(draws.View, [], means, deviations, quantiles, new() { Chains = 4, Threads = threads })),
            ("calibrated", on => on.Calibrate(draws.View, weights, new() { Threads = threads })),
            ("representative", on => on.Thin(draws.View, picks, thin with { Method = ThinningMethod.Representative })),
            ("greedy", on => on.Thin(draws.View, picks, thin)),
            ("unchecked", on => on.Thin(draws.View, picks, thin with { CheckResult = false })),
        ];
        string[]? keys = arguments.Text("only")?.Split(',');
        contenders = [.. contenders.Where(contender => keys?.Contains(contender.Key) ?? true)];

        long[] scratch = new long[contenders.Length];
        double[] seconds = Measure.Interleaved(arguments.Count("rounds", 3), [.. contenders.Select(Timed)]);
        Table.Header($"n = {n}, d = {d}, {threads} threads", "seconds", "ratio to C", "scratch over input");
        foreach ((int i, (string key, _)) in contenders.Index())
        {
            object ratio = contenders[0].Key == "c" ? seconds[i] / seconds[0] : "";
            Table.Row(key, seconds[i], ratio, key == "c" ? "" : scratch[i] / (16.0 * n * d));
        }

        return 0;

        Func<double> Timed((string Key, Action<Workspace>? Call) contender, int index) => () =>
        {
            // A workspace that keeps its memory shows the call's peak as growth of the process. The allocator may reuse
            // what an earlier contender freed, so only the first one's figure is sure not to be too low.
            using var workspace = new Workspace(retainedBytes: long.MaxValue);
            long before = Environment.WorkingSet;
            double time = contender.Call is { } call ? Measure.Seconds(() => call(workspace)) : limit.ThinSeconds(n, d, Picks, threads);
            scratch[index] = Math.Max(scratch[index], Environment.WorkingSet - before);
            return time;
        };
    }

    /// <summary>x = z + √(1 + z²)/2 for standard normal z. A Gaussian would be too easy, since linear features are exact for it.</summary>
    private static Draws Skewed(int n, int d)
    {
        var noise = new Numerics.RandomStream(seed: 1, stream: 0);
        double[] points = new double[(long)n * d], scores = new double[(long)n * d];
        noise.FillNormal(points);
        for (int i = 0; i < points.Length; i++)
        {
            double z = points[i], root = Math.Sqrt(1 + z * z), slope = 1 + z / root / 2, bend = 1 / (2 * root * root * root);
            (points[i], scores[i]) = (z + root / 2, -(z + bend / slope) / slope);
        }

        return new(points, scores, d);
    }
}
