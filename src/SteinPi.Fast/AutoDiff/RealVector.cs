using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>An immutable vector that carries its derivatives. Operations on it work element by element, with SIMD.</summary>
/// <remarks>
/// An array of data converts to a constant vector, and <c>[a, b, c]</c> builds one from scalars. Indices count from 0.
/// A vector that is not just an array lives only until the model's method returns.
/// </remarks>
[CollectionBuilder(typeof(RealVector), nameof(Create))]
public readonly struct RealVector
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
        get
        {
            if ((uint)index >= (uint)Length)
            {
                ThrowOutOfRange(index);
            }

            if (_data is not null)
            {
                return _data is double[] reals ? reals[_start + index] : ((int[])_data)[_start + index];
            }

            Tape tape = Tape.Current;
            Real element = tape.Read(tape.SlotOf(_start) + index);
            return _isVariable ? element : element.Value;
        }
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
    public static RealVector operator +(RealVector a, RealVector b) => Elementwise<Add>.Map(a, b);

    /// <summary>aᵢ + b, for each i.</summary>
    public static RealVector operator +(RealVector a, double b) => Elementwise<Add>.Map(a, b);

    /// <summary>a + bᵢ, for each i.</summary>
    public static RealVector operator +(double a, RealVector b) => Elementwise<Add>.Map(a, b);

    /// <summary>aᵢ − bᵢ, for each i.</summary>
    public static RealVector operator -(RealVector a, RealVector b) => Elementwise<Subtract>.Map(a, b);

    /// <summary>aᵢ − b, for each i.</summary>
    public static RealVector operator -(RealVector a, double b) => Elementwise<Subtract>.Map(a, b);

    /// <summary>a − bᵢ, for each i.</summary>
    public static RealVector operator -(double a, RealVector b) => Elementwise<Subtract>.Map(a, b);

    /// <summary>aᵢ·bᵢ, for each i.</summary>
    public static RealVector operator *(RealVector a, RealVector b) => Elementwise<Multiply>.Map(a, b);

    /// <summary>aᵢ·b, for each i.</summary>
    public static RealVector operator *(RealVector a, double b) => Elementwise<Multiply>.Map(a, b);

    /// <summary>a·bᵢ, for each i.</summary>
    public static RealVector operator *(double a, RealVector b) => Elementwise<Multiply>.Map(a, b);

    /// <summary>aᵢ / bᵢ, for each i.</summary>
    public static RealVector operator /(RealVector a, RealVector b) => Elementwise<Divide>.Map(a, b);

    /// <summary>aᵢ / b, for each i.</summary>
    public static RealVector operator /(RealVector a, double b) => Elementwise<Divide>.Map(a, b);

    /// <summary>a / bᵢ, for each i.</summary>
    public static RealVector operator /(double a, RealVector b) => Elementwise<Divide>.Map(a, b);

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

    /// <summary>Finds the elements on the tape, copying data there so that the tape need not hold the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Operand Place(Tape tape) => new(_data is null && Length > 0 ? tape.SlotOf(_start) : CopyTo(tape), _isVariable);

    private static RealVector View(Array data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return new RealVector(0, data.Length, isVariable: false, data);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CopyTo(Tape tape)
    {
        int first = tape.Allocate(Length);
        if (_data is double[] reals)
        {
            reals.AsSpan((int)_start, Length).CopyTo(tape.Span(first, Length));
        }
        else if (_data is int[] counts)
        {
            TensorPrimitives.ConvertChecked<int, double>(counts.AsSpan((int)_start, Length), tape.Span(first, Length));
        }

        return first;
    }

    private void ThrowOutOfRange(int index) =>
        throw new ArgumentOutOfRangeException(nameof(index), $"The index is {index}, but the vector has {Length} elements, counted from 0.");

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
