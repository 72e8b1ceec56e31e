using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>An immutable vector that carries its derivatives. Operations on it work element by element, with SIMD.</summary>
/// <remarks>
/// An array of data converts to a constant vector, and <c>[a, b, c]</c> builds one from scalars. Indices count from 0.
/// A vector that is not just an array lives only until the model's method returns.
/// </remarks>
[CollectionBuilder(typeof(RealVector), nameof(Create))]
public readonly partial struct RealVector
{
    private readonly Array? _data;

    // An offset into the data, or else the id of the first slot.
    private readonly long _start;
    private readonly bool _isVariable;

    internal RealVector(long start, int length, bool isVariable, Array? data = null) =>
        (_start, Length, _isVariable, _data) = (start, length, isVariable, data);

    /// <summary>The number of elements.</summary>
    public int Length { get; }

    /// <summary>One element.</summary>
    public Real this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)index < (uint)Length ? Element(_data, _start + index, _isVariable) : throw OutOfRange(index, Length);
    }

    /// <summary>The elements at the given indices, such as each row's group effect.</summary>
    public RealVector this[ReadOnlySpan<int> indices] => Gather.Apply(this, indices);

    /// <summary>Views data as a constant vector.</summary>
    public static implicit operator RealVector(double[] data) => View(data);

    /// <summary>Views counts or outcomes as a constant vector.</summary>
    public static implicit operator RealVector(int[] data) => View(data);

    /// <summary>−aᵢ, for each i.</summary>
    public static RealVector operator -(RealVector a) => -1 * a;

    /// <summary>aᵢ + bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator +(RealVector a, RealVector b) => Elementwise<Add>.Map(a, b).Vector;

    /// <summary>aᵢ + b, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator +(RealVector a, double b) => Elementwise<Add>.Map(a, b).Vector;

    /// <summary>a + bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator +(double a, RealVector b) => Elementwise<Add>.Map(a, b).Vector;

    /// <summary>aᵢ − bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator -(RealVector a, RealVector b) => Elementwise<Subtract>.Map(a, b).Vector;

    /// <summary>aᵢ − b, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator -(RealVector a, double b) => Elementwise<Subtract>.Map(a, b).Vector;

    /// <summary>a − bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator -(double a, RealVector b) => Elementwise<Subtract>.Map(a, b).Vector;

    /// <summary>aᵢ·bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator *(RealVector a, RealVector b) => Elementwise<Multiply>.Map(a, b).Vector;

    /// <summary>aᵢ·b, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator *(RealVector a, double b) => Elementwise<Multiply>.Map(a, b).Vector;

    /// <summary>a·bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator *(double a, RealVector b) => Elementwise<Multiply>.Map(a, b).Vector;

    /// <summary>aᵢ / bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator /(RealVector a, RealVector b) => Elementwise<Divide>.Map(a, b).Vector;

    /// <summary>aᵢ / b, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator /(RealVector a, double b) => Elementwise<Divide>.Map(a, b).Vector;

    /// <summary>a / bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator /(double a, RealVector b) => Elementwise<Divide>.Map(a, b).Vector;

    /// <summary>Makes a vector from scalars.</summary>
    public static RealVector Create(ReadOnlySpan<Real> elements)
    {
        Tape tape = Tape.Current;
        int first = tape.Allocate(elements.Length);
        bool isVariable = false;
        for (int i = 0; i < elements.Length; i++)
        {
            tape.Assign(first + i, elements[i]);
            isVariable |= elements[i].IsVariable;
        }

        return new RealVector(tape.IdOf(first), elements.Length, isVariable);
    }

    /// <summary>A run of elements, without copying. Ranges such as <c>v[1..]</c> call this.</summary>
    public RealVector Slice(int start, int length) => start >= 0 && length >= 0 && length <= Length - start
        ? new RealVector(_start + start, length, _isVariable, _data)
        : throw new ArgumentOutOfRangeException(nameof(length), $"A vector of {Length} has no {length} elements from index {start}.");

    /// <summary>Lets <c>foreach</c> visit the elements.</summary>
    public Enumerator GetEnumerator() => new(this);

    /// <summary>The elements on the tape. Data is copied there, so that the tape need not hold the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Reals OnTape() => new(_data is null ? _start : Copy(_data, (int)_start, Length), Length, _isVariable);

    internal Operand Place(Tape tape) => OnTape().Place(tape);

    private static RealVector View(Array data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return new RealVector(0, data.Length, isVariable: false, data);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Copy(Array data, int start, int length)
    {
        Tape tape = Tape.Current;
        int first = tape.Allocate(length);
        if (data is double[] reals)
        {
            reals.AsSpan(start, length).CopyTo(tape.Span(first, length));
            tape.Explanation?.NoteData(data, start, tape.Span(first, length));
        }
        else
        {
            TensorPrimitives.ConvertTruncating<int, double>(((int[])data).AsSpan(start, length), tape.Span(first, length));
        }

        return tape.IdOf(first);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Real Element(Array? data, long position, bool isVariable)
    {
        if (data is not null)
        {
            return data is double[] reals ? reals[position] : ((int[])data)[position];
        }

        Tape tape = Tape.Current;
        Real element = tape.Read(tape.SlotOf(position));
        return isVariable ? element : element.Primal;
    }

    private static ArgumentOutOfRangeException OutOfRange(int index, int length) =>
        new(nameof(index), $"The index is {index}, but the vector has {length} elements, counted from 0.");

    /// <summary>Visits the elements in order.</summary>
    public struct Enumerator
    {
        private readonly RealVector _vector;
        private int _index;

        internal Enumerator(RealVector vector) => (_vector, _index) = (vector, -1);

        /// <summary>The element reached.</summary>
        public readonly Real Current => _vector[_index];

        /// <summary>Moves to the next element, if there is one.</summary>
        public bool MoveNext() => ++_index < _vector.Length;
    }
}
