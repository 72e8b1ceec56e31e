using System.Diagnostics;
using static System.FormattableString;

namespace SteinPi.Analyses;

/// <summary>
/// Fits many stores, each to its own sales. Their parameters come from the prior, so 90% intervals should cover 90% of them.
/// </summary>
internal static class Stores
{
    public static (double Covered, double Alarmed) Run(TextWriter output, int count, int threads)
    {
        // Stores, and not the chains within one, keep the cores busy.
        SampleOptions options = SampleOptions.Quick with { Threads = 1, Probabilities = [0.05, 0.95] };
        Stein.WarmUp(new Sales(Sales.Simulate(104, seed: -1).Sales), options);
        (double[] covered, bool[] alarmed) = (new double[count], new bool[count]);
        var clock = Stopwatch.StartNew();
        Parallel.For(0, count, new() { MaxDegreeOfParallelism = threads }, () => new Workspace(), (store, _, workspace) =>
        {
            (double[] truth, int[] sales) = Sales.Simulate(104, seed: store);
            Estimate[] mean = new Estimate[truth.Length], sd = new Estimate[truth.Length], ends = new Estimate[2 * truth.Length];
            workspace.Sample(new Sales(sales), mean, sd, ends, options with { Seed = store });
            covered[store] = truth.Select((value, k) => value > ends[2 * k].Value && value < ends[(2 * k) + 1].Value ? 1 : 0).Average();
            alarmed[store] = workspace.WarningDetails.Any(warning => warning.Severity != WarningSeverity.Note);
            return workspace;
        }, workspace => workspace.Dispose());

        (double seconds, double megabytes) = (clock.Elapsed.TotalSeconds, Process.GetCurrentProcess().PeakWorkingSet64 / 1e6);
        (double coverage, double alarms) = (covered.Average(), (double)alarmed.Count(alarm => alarm) / count);
        output.WriteLine(Invariant($"{count} fits on {threads} threads: {count / seconds:F0} a second, in {megabytes:F0} MB"));
        output.WriteLine(Invariant($"90% intervals cover {coverage:P1}; {alarms:P1} of the fits carry an alarm"));
        return (coverage, alarms);
    }
}
