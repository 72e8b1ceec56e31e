using System.Runtime.CompilerServices;

namespace SteinPi.Benchmarks;

/// <summary>A few milliseconds of the library's work, the same every time, on one thread.</summary>
/// <param name="Name">Its key in a baseline.</param>
/// <param name="Run">The measured call.</param>
internal sealed record Workload(string Name, Action Run)
{
    // A call that has become this slow gains nothing from being repeated.
    private const double SlowSeconds = 0.2;

    /// <summary>What must happen before each call, and is not measured.</summary>
    public Action Prepare { get; init; } = () => { };

    /// <summary>Whether another processor's rounding could change how many operations the call takes.</summary>
    public bool CountsDependOnRounding { get; init; }

    /// <summary>The same work, and then as much idle spinning as makes it take this many times as long.</summary>
    public Workload SlowedBy(double factor) => this with
    {
        Run = () =>
        {
            double start = ThreadClock.Now();
            Run();
            double end = double.Lerp(start, ThreadClock.Now(), factor);
            while (ThreadClock.Now() < end)
            {
            }
        },
    };

    /// <summary>The same work, and the smallest object there is. It is stored, or the JIT might put it on the stack.</summary>
    public Workload Allocating()
    {
        var holder = new StrongBox<object>();
        return this with { Run = Run + (() => holder.Value = new()) };
    }

    /// <summary>Makes a few calls, of which the first fills the caches. Returns the least time and the most managed bytes of any.</summary>
    public (double Seconds, long Bytes) Try()
    {
        (double fastest, long most) = (double.PositiveInfinity, 0);
        for (int call = 0; call < 3 && (call == 0 || fastest < SlowSeconds); call++)
        {
            Prepare();
            (double start, long allocated) = (ThreadClock.Now(), GC.GetAllocatedBytesForCurrentThread());
            Run();
            most = Math.Max(most, GC.GetAllocatedBytesForCurrentThread() - allocated);
            fastest = Math.Min(fastest, ThreadClock.Now() - start);
        }

        return (fastest, most);
    }
}
