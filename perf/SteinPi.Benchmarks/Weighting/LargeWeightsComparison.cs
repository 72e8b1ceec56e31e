using System.Diagnostics;

namespace SteinPi.Benchmarks;

/// <summary>One long run, in units of an all-pairs KSD. Both are timed in processor seconds, which other load disturbs least.</summary>
internal sealed class LargeWeightsComparison : IComparison
{
    // The baseline of a longer chain is timed on this many steps, and scaled by the number of pairs.
    private const int MostBaselineSteps = 100_000;

    public string Name => "weights-large";

    public string Summary =>
        "Weights on a long chain [--n 1e5] [--d 10] [--paper] [--tolerance] [--max-points] [--megabytes 2000] [--seconds] [--threads]";

    public int Run(Arguments arguments)
    {
        int n = arguments.Count("n", 100_000), d = arguments.Count("d", 10);
        Draws draws = GaussianChain.Run(n, d), baseline = n <= MostBaselineSteps ? draws : GaussianChain.Run(MostBaselineSteps, d);
        var options = new WeighOptions
        {
            Geometry = GaussianChain.GeometryOf(arguments.Has("paper")),
            Tolerance = arguments.Has("tolerance") ? arguments.Number("tolerance", 0) : null,
            MaxPoints = arguments.Has("max-points") ? arguments.Count("max-points", 0) : null,
            TimeLimit = arguments.Has("seconds") ? TimeSpan.FromSeconds(arguments.Number("seconds", 0)) : null,
            MemoryLimit = 1_000_000L * arguments.Count("megabytes", 2000),
            Threads = arguments.Count("threads", Environment.ProcessorCount),
        };

        (double uniform, _, double passSeconds) = Time(() => Stein.Discrepancy(baseline, options));
        (WeightedDraws result, double seconds, double processorSeconds) = Time(() => Stein.Weigh(draws, options));
        passSeconds *= Math.Pow((double)result.Distinct / Stein.CountDistinct(baseline), 2);
        using var process = Process.GetCurrentProcess();
        Table.Header("distinct", "support", "status", "gap", "KSD", "seconds", "processor seconds", "all-pairs passes", "peak MB");
        Table.Row(
            result.Distinct, result.Indices.Count, result.Status, result.Gap!.Value, result.Ksd,
            seconds, processorSeconds, processorSeconds / passSeconds, process.PeakWorkingSet64 / 1e6);
        Console.WriteLine($"\nUniform weights on {baseline.Count} steps have a KSD of {uniform:G3}.");
        if (options.MaxPoints is { } count)
        {
            double thinned = Stein.Thin(draws, count, new() { Geometry = options.Geometry, Threads = options.Threads }).Ksd;
            Console.WriteLine($"Thinning to {count} points gives {thinned:G3}, which is {thinned / result.Ksd:G3} times ours.");
        }

        Console.WriteLine(string.Join('\n', result.Warnings));
        return 0;
    }

    private static (T Result, double Seconds, double ProcessorSeconds) Time<T>(Func<T> call)
    {
        (long started, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        return (call(), Stopwatch.GetElapsedTime(started).TotalSeconds, (Environment.CpuUsage.TotalTime - used).TotalSeconds);
    }
}
