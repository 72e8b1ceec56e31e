using System.Diagnostics.CodeAnalysis;

namespace SteinPi.Numerics;

/// <summary>
/// A background thread of our own, shared by every <see cref="Team"/> in the process. Concurrent requests therefore neither
/// multiply threads nor take any from the host's pool. An idle worker sleeps.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Workers live as long as the process.")]
internal sealed class Worker
{
    // Roughly 100 µs: long enough to bridge the serial step between two loops without a trip through the scheduler.
    private const int SpinsBeforeSleep = 200;

    private static readonly Lock s_growing = new();
    private static volatile Worker[] s_all = [];

    private readonly ManualResetEventSlim _offered = new(false, SpinsBeforeSleep);
    private readonly ManualResetEventSlim _finished = new(false, SpinsBeforeSleep);
    private Team? _offer;
    private int _seat;
    private int _isHired;

    /// <summary>Reserves free workers, at most one for each element, and returns how many.</summary>
    public static int Hire(Span<Worker?> hired)
    {
        if (s_all.Length < hired.Length)
        {
            Grow(hired.Length);
        }

        int count = 0;
        foreach (Worker worker in s_all)
        {
            // Reading first leaves a busy worker's cache line where it is.
            if (count < hired.Length && worker._isHired == 0 && Interlocked.Exchange(ref worker._isHired, 1) == 0)
            {
                hired[count++] = worker;
            }
        }

        return count;
    }

    public void Start(Team team, int seat)
    {
        _seat = seat;
        _finished.Reset();
        Volatile.Write(ref _offer, team);
        Uninterrupted(_offered, static offered => offered.Set());
    }

    /// <summary>Withdraws the offer if the worker has not woken yet; otherwise waits until it has finished.</summary>
    public void Dismiss()
    {
        if (Interlocked.Exchange(ref _offer, null) is null)
        {
            Uninterrupted(_finished, static finished => finished.Wait());
        }

        Volatile.Write(ref _isHired, 0);
    }

    /// <summary>
    /// Puts off a <see cref="Thread.Interrupt"/>, which would unwind the caller's stack while workers still read the job on it.
    /// </summary>
    private static void Uninterrupted(ManualResetEventSlim signal, Action<ManualResetEventSlim> action)
    {
        try
        {
            action(signal);
        }
        catch (ThreadInterruptedException)
        {
            Uninterrupted(signal, action);
            Thread.CurrentThread.Interrupt();
        }
    }

    private static void Grow(int count)
    {
        lock (s_growing)
        {
            while (s_all.Length < count)
            {
                var worker = new Worker();
                new Thread(worker.Serve) { IsBackground = true, Name = "SteinPi worker" }.UnsafeStart();
                s_all = [.. s_all, worker];
            }
        }
    }

    private void Serve()
    {
        while (true)
        {
            _offered.Wait();
            _offered.Reset();
            TakeOffer();
        }
    }

    // A method of its own, so that no local keeps a team alive while the worker sleeps.
    private void TakeOffer()
    {
        if (Interlocked.Exchange(ref _offer, null) is { } team)
        {
            team.Work(_seat);
            _finished.Set();
        }
    }
}
