using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinPi.AutoDiff;

// Each thread has its own tape, which remembers its last recording but not the model that made it.
internal sealed partial class Tape : PaddedObject, IDisposable
{
    /// <summary>Set in the ids of an evaluation that has an <see cref="Observer"/>, so that a variable knows without its tape.</summary>
    public const long ObservedBit = 1L << 62;

    private const long IdsPerRange = 1L << 36;
    private const long LargestKeptBytes = 16 << 20;

    [ThreadStatic]
    private static Tape? s_current;

    [ThreadStatic]
    private static Tape? s_kept;

    [ThreadStatic]
    private static WeakReference<Tape>? s_large;

    private static long s_lastRange;

    private readonly Tape? _outer;
    private Tape? _inner;
    private long _rangeEnd;
    private long _recordedModel;
    private ParameterReader _reader;

    // The runtime lays out struct fields last and in order, so this keeps the next object off the tape's cache lines.
    internal readonly CacheLines TrailingPadding;

    private Tape(Tape? outer) => (_outer, TrailingPadding) = (outer, default);

    /// <summary>The tape of the evaluation that this thread is running.</summary>
    public static Tape Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => s_current ?? ThrowNoEvaluation();
    }

    public static Tape? CurrentOrNull => s_current;

    public ref ParameterReader Reader => ref _reader;

    /// <summary>Set only while the model is traced, or run to find out why it rejects a point.</summary>
    public Observer? Observer { get; private set; }

    public Explanation? Explanation => Observer as Explanation;

    /// <summary>The observer of the evaluation that an observed variable belongs to, if this thread is still in it.</summary>
    public static Observer? ObserverOf(long id)
    {
        Tape? tape = s_current;
        while (tape is not null && (ulong)(id - tape._firstId) >= (ulong)tape._slotCount)
        {
            tape = tape._outer;
        }

        return tape?.Observer;
    }

    /// <summary>Makes this thread's tape current. A model that calls another gives it a tape of its own.</summary>
    public static Tape Enter()
    {
        Tape? outer = s_current;
        return s_current = outer is null ? s_kept ?? Recover() : outer._inner ??= new Tape(outer);
    }

    /// <summary>Ends what <see cref="Enter"/> began. The tape stays with its thread.</summary>
    public void Dispose()
    {
        Matrices.Release();
        _reader = default;
        Observer = null;
        s_current = _outer;

        // An idle thread must not hold one huge model's memory for good, so the collector may take a large tape.
        if (_planes.Bytes + _nodes.Bytes + _steps.Bytes > LargestKeptBytes)
        {
            s_kept = null;
        }
    }

    /// <summary>Starts a new recording, whose first slots hold the input.</summary>
    public void Reset(ReadOnlySpan<double> input, Observer? observer = null)
    {
        _firstId = (_firstId & ~ObservedBit) + _slotCount + 1;
        if (_firstId >= _rangeEnd)
        {
            _firstId = (1 + (Interlocked.Increment(ref s_lastRange) % ((ObservedBit / IdsPerRange) - 1))) * IdsPerRange;
            _rangeEnd = _firstId + (IdsPerRange / 2);
        }

        (_slotCount, _nodeCount, _stepCount, _recordedModel, Observer) = (0, 0, 0, 0, observer);
        _firstId |= observer is null ? 0 : ObservedBit;
        Matrices.Clear();
        input.CopyTo(Span(Allocate(input.Length), input.Length));
    }

    /// <summary>Notes that the recording is complete and differentiated.</summary>
    public void Seal(long model) => _recordedModel = model;

    /// <summary>Takes up the last recording again, if it is of this model at this point.</summary>
    public bool TryResume(long model, ReadOnlySpan<double> point) =>
        _recordedModel == model
        && MemoryMarshal.AsBytes(point).SequenceEqual(MemoryMarshal.AsBytes(Span(0, point.Length)))
        && Matrices.TryRetain();

    private static Tape Recover()
    {
        if (s_large is null || !s_large.TryGetTarget(out Tape? tape))
        {
            tape = new Tape(outer: null);
            s_large = new WeakReference<Tape>(tape);
        }

        return s_kept = tape;
    }

    [DoesNotReturn]
    private static Tape ThrowNoEvaluation() => throw new InvalidOperationException(
        "Variables and vector operations can be used only inside a model's method, on the thread that called it.");
}
