using System.Diagnostics;
using Microsoft.Extensions.ObjectPool;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>
/// Reusable scratch memory for calls that take spans, fill the caller's buffers and, once warm, allocate nothing.
/// A workspace serves one call at a time: a service keeps them in a pool from <see cref="CreatePool"/>.
/// </summary>
public sealed partial class Workspace : IDisposable, IResettable
{
    private const long DefaultRetainedBytes = 128 << 20;
    private const int LongestKeptAdaptation = 1 << 19;
    private const int Idle = 0;
    private const int Busy = 1;
    private const int Disposed = 2;

    private readonly long _retainedBytes;
    private int _state;

    /// <summary>Makes a workspace that keeps up to 128 MB between calls.</summary>
    public Workspace()
        : this(DefaultRetainedBytes)
    {
    }

    /// <summary>Makes a workspace.</summary>
    /// <param name="retainedBytes">
    /// The most scratch memory to keep between calls. A call that needs more returns the rest as it ends, and what is kept is returned
    /// too after a run of much smaller calls.
    /// </param>
    public Workspace(long retainedBytes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(retainedBytes);
        _retainedBytes = retainedBytes;
    }

    /// <summary>What a user should know about the latest call's result. The next call clears it, as does a return to the pool.</summary>
    public IReadOnlyList<string> Warnings => Context.Warnings;

    /// <summary>Each of <see cref="Warnings"/> as data: its code, the parameters concerned and a remedy.</summary>
    public IReadOnlyList<SteinWarning> WarningDetails => Context.Warnings.Describe();

    /// <summary>Whether none of <see cref="Warnings"/> is <see cref="WarningSeverity.Unreliable"/>. Asking allocates nothing.</summary>
    public bool IsReliable => Context.Warnings.IsReliable;

    internal Context Context { get; } = new();

    /// <summary>Frees the scratch memory.</summary>
    /// <exception cref="InvalidOperationException">A call is running.</exception>
    public void Dispose()
    {
        switch (Interlocked.CompareExchange(ref _state, Disposed, Idle))
        {
            case Idle:
                Context.Dispose();
                break;
            case Busy:
                throw new InvalidOperationException("The workspace cannot be disposed while a call is running on it.");
        }
    }

    // A pool's next caller must not see the last one's results.
    bool IResettable.TryReset()
    {
        if (Interlocked.CompareExchange(ref _state, Busy, Idle) != Idle)
        {
            return false;
        }

        Interlocked.Increment(ref _tenancy);
        Context.Warnings.Clear();
        _adapted.Clear();
        if (_adapted.Capacity > LongestKeptAdaptation)
        {
            (_adapted, _learning) = ([], []);
        }

        Release();
        return true;
    }

    /// <summary>Claims the workspace until the result is disposed.</summary>
    internal Call Enter(string operation, SteinOptions options, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Claim();
        Context.Begin(options.Threads, options.Progress, cancellationToken);
        Context.BlasChoice = options.Blas;
        Context.Warnings.CoordinateNames = options.Names;
        return new(this, operation, Stopwatch.GetTimestamp());
    }

    private void Claim()
    {
        int state = Interlocked.CompareExchange(ref _state, Busy, Idle);
        ObjectDisposedException.ThrowIf(state == Disposed, this);
        if (state == Busy)
        {
            throw new InvalidOperationException("The workspace is already running a call. Give each thread its own, from a pool.");
        }
    }

    private void Release() => Volatile.Write(ref _state, Idle);

    internal readonly struct Call(Workspace workspace, string operation, long started) : IDisposable
    {
        public void Dispose()
        {
            long rejections = workspace.Context.Counters.Rejections;
            workspace.Context.End(workspace._retainedBytes);
            workspace.Release();
            Telemetry.RecordCall(operation, Stopwatch.GetElapsedTime(started), rejections);
        }
    }
}
