using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>The record of one evaluation of a model.</summary>
/// <remarks>
/// Every intermediate number has a slot, in each of four planes: its value (kept for vectors only), its adjoint ∂log p/∂slot,
/// its tangent (the derivative along a direction v) and its second adjoint (the derivative of the adjoint along v).
/// A variable's id is its slot plus an offset that no other evaluation shares, so one comparison finds a stale variable.
/// </remarks>
internal sealed unsafe partial class Tape
{
    private const int Planes = 4;

    // Lets loops read a hardware vector past the last slot, and keeps the planes from competing for the same cache sets.
    private const int PlaneGap = 136;

    private PinnedBuffer<double> _planes = new(Planes * (512 + PlaneGap));
    private PinnedBuffer<Node> _nodes = new(128);
    private PinnedBuffer<Step> _steps = new(32);
    private int _slotCapacity = 512;
    private int _slotCount, _nodeCount, _stepCount;
    private long _firstId;
    private MatrixList _matrices = new();

    /// <summary>The value plane. Like the others, it moves when slots are allocated.</summary>
    public double* Values => _planes.Start;

    public double* Adjoints => Values + _slotCapacity + PlaneGap;

    public double* Tangents => Values + (2 * (_slotCapacity + PlaneGap));

    public double* SecondAdjoints => Values + (3 * (_slotCapacity + PlaneGap));

    public ref MatrixList Matrices => ref _matrices;

    /// <summary>How many scalar and vector operations have been recorded.</summary>
    public (int Nodes, int Steps) Size => (_nodeCount, _stepCount);

    public long IdOf(int slot) => _firstId + slot;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(long id)
    {
        ulong slot = (ulong)(id - _firstId);
        if (slot >= (ulong)_slotCount)
        {
            ThrowStale();
        }

        return (int)slot;
    }

    public Span<double> Span(int slot, int length) => new(Values + slot, length);

    /// <summary>Reserves whole hardware vectors of slots, and returns the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Allocate(int length)
    {
        int first = Simd.Pad(_slotCount);
        long end = (long)first + (uint)Simd.Pad(length);
        if (end > _slotCapacity)
        {
            GrowSlots(end);
        }

        _slotCount = (int)end;
        return first;
    }

    /// <summary>Reserves the slot of a scalar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Allocate()
    {
        if (_slotCount == _slotCapacity)
        {
            GrowSlots(_slotCount + 1);
        }

        return _slotCount++;
    }

    /// <summary>Records a function of one variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Real Record(double value, long a, double da, double daa)
    {
        int slot = SlotOf(a), result = Allocate();
        Node* node = NextNode();
        (node->Result, node->A, node->B, node->Da, node->Daa) = (result, slot, Node.None, da, daa);
        return new Real(value, IdOf(result));
    }

    /// <summary>Records a function of two variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Real Record(double value, long a, long b, Partials<Simd64> d)
    {
        int slotA = SlotOf(a), slotB = SlotOf(b), result = Allocate();
        Node* node = NextNode();
        (node->Result, node->A, node->B) = (result, slotA, slotB);
        (node->Da, node->Db, node->Daa, node->Dab, node->Dbb) = (d.A.Value, d.B.Value, d.AA.Value, d.AB.Value, d.BB.Value);
        return new Real(value, IdOf(result));
    }

    /// <summary>Runs a vector operation, and records it if its result is variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Perform<TOperation>(bool isVariable, int result, int length, Operand a, Operand b = default, int extra = 0)
        where TOperation : struct, IOperation
    {
        if (_stepCount == _steps.Capacity)
        {
            _steps = _steps.Grow(checked(2 * _stepCount), _stepCount);
        }

        Step* step = _steps.Start + _stepCount;
        step->Run = &Run<TOperation>;
        (step->Nodes, step->Result, step->Length, step->Extra) = (_nodeCount, result, length, extra);
        step->A = a;
        step->B = b;
        Run<TOperation>(this, *step, Sweep.Values);
        if (isVariable)
        {
            _stepCount++;
            Observer?.Show<TOperation>(this, *step);
        }
    }

    /// <summary>Makes an allocated slot a copy of a scalar. Each slot may be assigned once.</summary>
    public void Assign(int slot, Real value)
    {
        Values[slot] = value.Primal;
        if (value.IsVariable)
        {
            *NextNode() = new Node { Result = slot, A = SlotOf(value.Id), B = Node.None, Da = 1 };
            Observer?.Copy(slot, value);
        }
    }

    /// <summary>The scalar in a slot of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Real Read(int slot) => new(Values[slot], IdOf(slot));

    /// <summary>An element of an operand, or the scalar that stands for every element.</summary>
    public Real Read(in Operand operand, int index) => operand.IsScalar
        ? new(operand.Value, operand.IsVariable ? IdOf(operand.Slot) : 0)
        : new(Values[operand.Slot + index], operand.IsVariable ? IdOf(operand.Slot + index) : 0);

    [DoesNotReturn]
    private static void ThrowStale() => throw new InvalidOperationException(
        "A variable from another evaluation was used. A Real or RealVector that depends on parameters lives only until the model's "
        + "method returns, on that thread: do not keep it in a field.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Node* NextNode()
    {
        if (_nodeCount == _nodes.Capacity)
        {
            GrowNodes();
        }

        return _nodes.Start + _nodeCount++;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GrowNodes() => _nodes = _nodes.Grow(checked(2 * _nodeCount), _nodeCount);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GrowSlots(long needed)
    {
        const int Limit = 1 << 28;
        if (needed > Limit)
        {
            throw new InvalidOperationException($"One evaluation of the model makes more than {Limit} intermediate values.");
        }

        int capacity = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)needed);
        _planes = _planes.Grow(Planes * (capacity + PlaneGap), _slotCount);
        _slotCapacity = capacity;
    }
}
