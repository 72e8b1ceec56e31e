using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace SteinPi.Numerics;

/// <summary>
/// Runs parallel loops on the calling thread and on whichever <see cref="Worker"/>s are free. The caller alone can finish
/// any loop, so a task must never wait for one that has not started.
/// </summary>
internal sealed unsafe class Team
{
    public const int MostThreads = 256;

    // Each seat's cursor has a cache line to itself.
    private const int CursorStride = 16;

    private int[] _cursors = [];
    private Worker?[] _hired = [];
    private void* _job;
    private delegate*<void*, int, int, void> _runTask;
    private int _tasks;
    private int _seats;
    private bool _inLoop;
    private volatile ExceptionDispatchInfo? _failure;

    /// <summary>The most threads a loop uses, the caller's included.</summary>
    public int Threads
    {
        get;
        set
        {
            field = Math.Clamp(value, 1, MostThreads);
            if (field > 1 && _hired.Length < field)
            {
                _hired = new Worker?[field];
                _cursors = new int[(field + 1) * CursorStride];
            }
        }
    } = 1;

    /// <summary>Ends a loop between tasks.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>Whether a task of the running loop has thrown. Long tasks poll this and leave.</summary>
    public bool HasFailed => _failure is not null;

    /// <summary>Runs every task once and rethrows the first exception as it was thrown. Not re-entrant from a task.</summary>
    public void For<TJob>(int tasks, TJob job)
        where TJob : struct, IJob, allows ref struct
    {
        if (tasks <= 1 || Threads == 1)
        {
            for (int task = 0; task < tasks; task++)
            {
                Cancellation.ThrowIfCancellationRequested();
                job.Run(task, 0);
            }

            return;
        }

        // The job stays on this stack, which does not move, until every worker has left it.
        RunInParallel(tasks, Unsafe.AsPointer(ref job), &RunTask<TJob>);
    }

    /// <summary>Takes tasks from the seat's own range, which keeps its data in its cache, and then from the others'.</summary>
    public void Work(int seat)
    {
        try
        {
            for (int turn = 0; turn < _seats; turn++)
            {
                int range = (seat + turn) % _seats, end = RangeStart(range + 1), task;
                while (!HasFailed && (task = Interlocked.Increment(ref Cursor(range)) - 1) < end)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    _runTask(_job, task, seat);
                }
            }
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(exception), null);
        }
    }

    private static void RunTask<TJob>(void* job, int task, int seat)
        where TJob : struct, IJob, allows ref struct => Unsafe.AsRef<TJob>(job).Run(task, seat);

    private void RunInParallel(int tasks, void* job, delegate*<void*, int, int, void> runTask)
    {
        if (_inLoop)
        {
            throw new InvalidOperationException("Internal error: a parallel loop was started from inside another.");
        }

        _job = job;
        _runTask = runTask;
        _tasks = tasks;
        _seats = 1 + Worker.Hire(_hired.AsSpan(0, Math.Min(Threads, tasks) - 1));
        _inLoop = true;
        for (int seat = 0; seat < _seats; seat++)
        {
            Cursor(seat) = RangeStart(seat);
        }

        for (int seat = 1; seat < _seats; seat++)
        {
            _hired[seat - 1]!.Start(this, seat);
        }

        Work(0);
        for (int seat = 1; seat < _seats; seat++)
        {
            _hired[seat - 1]!.Dismiss();
        }

        _inLoop = false;
        Interlocked.Exchange(ref _failure, null)?.Throw();
    }

    private ref int Cursor(int seat) => ref _cursors[(seat + 1) * CursorStride];

    private int RangeStart(int seat) => (int)((long)_tasks * seat / _seats);
}
