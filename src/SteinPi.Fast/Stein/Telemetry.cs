using System.Diagnostics.Metrics;

namespace SteinPi;

/// <summary>The instruments of the meter <c>SteinPi</c>.</summary>
internal static class Telemetry
{
    private static readonly Meter s_meter = new("SteinPi");

    private static readonly Histogram<double> s_duration = s_meter.CreateHistogram<double>(
        "steinpi.call.duration", "s", "The time of one call.", null,
        new() { HistogramBucketBoundaries = [1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 100] });

    private static readonly Histogram<double> s_gap = s_meter.CreateHistogram<double>(
        "steinpi.weights.gap", "1", "The certificate of optimised weights.", null,
        new() { HistogramBucketBoundaries = [1e-9, 1e-6, 1e-4, 1e-2, 1] });

    private static readonly Counter<long> s_rejections = s_meter.CreateCounter<long>(
        "steinpi.mala.rejections", "{proposal}", "Proposals that the chains rejected.");

    public static void RecordCall(string operation, TimeSpan duration, long rejections)
    {
        s_duration.Record(duration.TotalSeconds, new KeyValuePair<string, object?>("operation", operation));
        if (rejections > 0)
        {
            s_rejections.Add(rejections);
        }
    }

    public static void RecordGap(double gap)
    {
        // One gap that there was no time to measure would make a listener's running sum NaN for good.
        if (double.IsFinite(gap))
        {
            s_gap.Record(gap);
        }
    }
}
