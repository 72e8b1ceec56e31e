using System.Diagnostics;

namespace SteinPi.Benchmarks;

internal static class Measure
{
    /// <summary>The seconds of one call.</summary>
    public static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Each contender's median over rounds in which they take turns, so that a change in the machine falls on them all.</summary>
    public static double[] Interleaved(int rounds, params Func<double>[] contenders)
    {
        double[][] results = [.. Enumerable.Range(0, rounds).Select(_ => contenders.Select(run => run()).ToArray())];
        return [.. contenders.Select((_, index) => Median(results.Select(round => round[index])))];
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));
}
