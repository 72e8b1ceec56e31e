using System.Buffers.Text;
using System.Diagnostics;
using Microsoft.Win32.SafeHandles;

namespace SteinPi.Benchmarks;

/// <summary>
/// Elapsed time, less what this thread spent waiting for a processor, where Linux reports that. Other programs then do not count
/// against it, but its own sleeps and locks do, as they would not in processor time.
/// </summary>
internal static class ThreadClock
{
    private const string Statistics = "/proc/thread-self/schedstat";

    private static readonly ThreadLocal<SafeFileHandle?> s_statistics = new(
        () => File.Exists(Statistics) ? File.OpenHandle(Statistics) : null);

    /// <summary>Seconds from an arbitrary start.</summary>
    public static double Now()
    {
        // Losing the processor between the two readings would set them at odds.
        long waited, ticks;
        do
        {
            (waited, ticks) = (NanosecondsWaited(), Stopwatch.GetTimestamp());
        }
        while (waited != NanosecondsWaited());
        return (double)ticks / Stopwatch.Frequency - 1e-9 * waited;
    }

    private static long NanosecondsWaited()
    {
        Span<byte> fields = stackalloc byte[64];
        fields = fields[..(s_statistics.Value is { } file ? RandomAccess.Read(file, fields, fileOffset: 0) : 0)];
        return Utf8Parser.TryParse(fields[(fields.IndexOf((byte)' ') + 1)..], out long waited, out _) ? waited : 0;
    }
}
