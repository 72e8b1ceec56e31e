using System.Diagnostics;
using SteinPi.Warnings;

namespace SteinPi.Numerics;

/// <summary>What every algorithm runs on: memory, threads, the caller's limits and a way to report back.</summary>
internal sealed class Context : IDisposable
{
    // Memory goes back to the system once this many calls in a row have each needed under a quarter of it.
    private const int SmallCallsBeforeRelease = 32;
    private const long AlwaysKeptBytes = 4 << 20;

    private static readonly long s_ticksBetweenReports = Stopwatch.Frequency / 20;

    private long _deadline = long.MaxValue;
    private long _nextReport;
    private int _smallCalls;
    private CancellationToken _stopEarly;
    private IProgress<SteinProgress>? _progress;
    private Context[] _seats = [];

    /// <summary>Add to these from the calling thread, outside parallel loops.</summary>
    public Counters Counters;

    public Arena Arena { get; } = new();

    public Team Team { get; } = new();

    /// <summary>The vector width of the hot loops. Tests narrow or widen it.</summary>
    public SimdWidth Width { get; set; } = Simd.Widest;

    /// <summary>The caller's choice of BLAS, as <c>STEINPI_BLAS</c> spells it. Null defers to that variable.</summary>
    public string? BlasChoice { get; set; }

    /// <summary>What the caller should know about the result. Add from the calling thread.</summary>
    public WarningLog Warnings { get; } = new();

    /// <summary>What a later layer keeps here from call to call, so as to allocate nothing when warm.</summary>
    public ICompanion? Companion { get; set; }

    public bool IsOutOfTime => _deadline != long.MaxValue && Stopwatch.GetTimestamp() >= _deadline;

    /// <summary>Whether the call may be stopped with a result, or reports its progress.</summary>
    public bool IsWatched => _deadline != long.MaxValue || _stopEarly.CanBeCanceled || _progress is not null;

    public bool IsInterrupted => _stopEarly.IsCancellationRequested;

    /// <summary>Whether to return the best result so far. Cancellation, by contrast, throws.</summary>
    public bool ShouldStop => IsInterrupted || IsOutOfTime;

    /// <summary>The time until the deadline, or <see cref="TimeSpan.MaxValue"/>.</summary>
    public TimeSpan TimeLeft =>
        _deadline == long.MaxValue ? TimeSpan.MaxValue : Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), _deadline);

    public void Begin(int threads, IProgress<SteinProgress>? progress = null, CancellationToken cancellation = default)
    {
        Team.Threads = threads;
        Team.Cancellation = cancellation;
        (_progress, _nextReport, _deadline, _stopEarly, Counters) = (progress, 0, long.MaxValue, default, default);
        Warnings.Clear();
    }

    /// <summary>
    /// Lets go of the caller's objects, and of scratch memory that is beyond <paramref name="keepBytes"/> or long unused.
    /// </summary>
    public void End(long keepBytes)
    {
        (Team.Cancellation, _stopEarly, _progress) = (default, default, null);
        _smallCalls = Arena.ReservedBytes > Math.Max(4 * Arena.PeakBytes, AlwaysKeptBytes) ? _smallCalls + 1 : 0;
        Arena.Trim(_smallCalls < SmallCallsBeforeRelease ? keepBytes : 0);
        Companion = Companion?.Release() <= keepBytes - Arena.ReservedBytes && _smallCalls < SmallCallsBeforeRelease ? Companion : null;
        foreach (Context seat in _seats)
        {
            seat.End((keepBytes - Arena.ReservedBytes) / _seats.Length);
        }
    }

    /// <summary>Sets when <see cref="ShouldStop"/> turns true: after a time counted from now, or on a token.</summary>
    public void StopAfter(TimeSpan? timeLimit, CancellationToken stopEarly)
    {
        double deadline = Stopwatch.GetTimestamp() + (timeLimit?.TotalSeconds ?? double.PositiveInfinity) * Stopwatch.Frequency;
        _deadline = long.CreateSaturating(deadline);
        _stopEarly = stopEarly;
    }

    /// <summary>
    /// Keeps <see cref="ShouldStop"/> false until the result is disposed, for brief work that a result cannot do without.
    /// </summary>
    public Respite IgnoreStop()
    {
        var respite = new Respite(this, _deadline, _stopEarly);
        (_deadline, _stopEarly) = (long.MaxValue, default);
        return respite;
    }

    /// <summary>
    /// Uses the library's own dense algebra until the result is disposed. There a row's bits never depend on the other rows.
    /// </summary>
    public OwnAlgebra AvoidBlas()
    {
        var own = new OwnAlgebra(this, BlasChoice);
        BlasChoice = "managed";
        return own;
    }

    public void ThrowIfCancelled() => Team.Cancellation.ThrowIfCancellationRequested();

    /// <summary>Passes progress on, at most twenty times a second. Call it from the calling thread, which is seat 0 of a loop.</summary>
    public void Report(string stage, double fraction)
    {
        if (_progress is not null && Stopwatch.GetTimestamp() is var now && now >= _nextReport)
        {
            _nextReport = now + s_ticksBetweenReports;
            _progress.Report(new(stage, Math.Clamp(fraction, 0, 1)));
        }
    }

    /// <summary>
    /// Runs tasks in parallel, each on a one-thread context with this one's limits. A task may take scratch memory there, which
    /// goes back as it ends, and may call anything that needs a context. Its warnings and counts are not kept.
    /// </summary>
    public void ForEach<TTask>(int count, in TTask task, string? stage = null)
        where TTask : struct, ITask
    {
        if (Team.Threads > 1 && _seats.Length < Team.Threads)
        {
            _seats = [.. _seats, .. Enumerable.Range(0, Team.Threads - _seats.Length).Select(_ => new Context())];
        }

        foreach (Context seat in _seats)
        {
            (seat.Width, seat.BlasChoice, seat.Team.Cancellation) = (Width, BlasChoice, Team.Cancellation);
            (seat._deadline, seat._stopEarly) = (_deadline, _stopEarly);
        }

        Counters counted = Counters;
        Team.For(count, new Seated<TTask>(this, count, task, stage));
        Counters = counted;
    }

    public void Dispose()
    {
        Arena.Dispose();
        Array.ForEach(_seats, seat => seat.Dispose());
    }

    internal readonly struct OwnAlgebra(Context context, string? choice) : IDisposable
    {
        public void Dispose() => context.BlasChoice = choice;
    }

    internal readonly struct Respite(Context context, long deadline, CancellationToken stopEarly) : IDisposable
    {
        public void Dispose() => (context._deadline, context._stopEarly) = (deadline, stopEarly);
    }

    private readonly struct Seated<TTask>(Context owner, int count, TTask body, string? stage) : IJob
        where TTask : struct, ITask
    {
        public void Run(int task, int seat)
        {
            if (seat == 0 && stage is not null)
            {
                owner.Report(stage, (double)task * Math.Min(count, owner.Team.Threads) / count);
            }

            // A loop that runs on the calling thread alone can use the owner's memory, and a lone task its threads too.
            Context context = count == 1 || owner.Team.Threads == 1 ? owner : owner._seats[seat];
            using Arena.Scope scope = context.Arena.Open();
            body.Run(context, task);
        }
    }
}

/// <summary>Memory that a <see cref="Context"/> keeps between calls on another layer's behalf.</summary>
internal interface ICompanion
{
    /// <summary>Lets go of the caller's objects as a call ends, and returns about how many bytes it still holds.</summary>
    long Release();
}
