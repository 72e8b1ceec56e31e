namespace SteinPi.Benchmarks;

internal sealed class DiscrepancyComparison : IComparison
{
    public string Name => "ksd";

    public string Summary =>
        "All-pairs KSD beside the C yardstick [--n 1e5] [--d 10] [--threads] [--rounds 3] [--narrow-only] [--default-only]";

    public int Run(Arguments arguments)
    {
        int n = arguments.Count("n", 100_000), d = arguments.Count("d", 10);
        int threads = arguments.Count("threads", Environment.ProcessorCount);
        (Draws draws, FittedGeometry geometry) = LimitProgram.Problem(n, d);
        var options = new SteinOptions { Geometry = geometry, Threads = threads };
        using LimitProgram wide = new(narrow: false), narrow = new(narrow: true);
        List<(string Name, Func<double> Run)> contenders =
        [
            ("C, 256-bit vectors", () => narrow.DiscrepancySeconds(n, d, threads)),
            ("SteinPi, the same kernel", () => Measure.Seconds(() => Stein.Discrepancy(draws, options))),
            ("SteinPi, whitened", () => Measure.Seconds(() => Stein.Discrepancy(draws, options with { Geometry = Geometry.Whitened() }))),
            ("SteinPi, KGM3", () => Measure.Seconds(() => Stein.Discrepancy(draws, options with { Kernel = SteinKernel.Kgm(3) }))),
        ];
        if (!arguments.Has("narrow-only"))
        {
            contenders.Insert(0, ("C, as written", () => wide.DiscrepancySeconds(n, d, threads)));
        }

        if (arguments.Has("default-only"))
        {
            contenders = [contenders[0], contenders.Single(contender => contender.Name == "SteinPi, whitened")];
        }

        double[] seconds = Measure.Interleaved(arguments.Count("rounds", 3), [.. contenders.Select(contender => contender.Run)]);
        double fastestC = seconds.Where((_, i) => contenders[i].Name.StartsWith("C,", StringComparison.Ordinal)).Min();
        Table.Header($"n = {n}, d = {d}, {threads} threads", "seconds", "ns a pair", "ratio to the faster C", "useful GFLOP/s");
        for (int i = 0; i < seconds.Length; i++)
        {
            double nanoseconds = 2e9 * seconds[i] / n / n;
            Table.Row(contenders[i].Name, seconds[i], nanoseconds, seconds[i] / fastestC, UsefulFlops(d) / nanoseconds);
        }

        return 0;
    }

    /// <summary>The least for a pair in the default geometry: three dot products, and 13 multiply-adds to combine and sum them.</summary>
    private static double UsefulFlops(int d) => 2 * (3 * d + 13);
}
