using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>An argument that may be a scalar or a vector, of data or of variables. Each of those converts to it.</summary>
public readonly partial struct Reals
{
    // Two words, so that it travels in registers. A scalar has the fields of a Real. A vector is always on the tape: it has the
    // complement of its first id, and its length, negated if it is constant.
    private readonly double _valueOrLength;
    private readonly long _id;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Reals(long firstId, int length, bool isVariable) => (_valueOrLength, _id) = (isVariable ? length : -length, ~firstId);

    private Reals(double value, long id) => (_valueOrLength, _id) = (value, id);

    internal bool IsVector => _id < 0;

    /// <summary>Whether it is variable, in an evaluation that has an <see cref="Observer"/>.</summary>
    internal bool IsObserved => IsVector ? _valueOrLength > 0 && ~_id >= Tape.ObservedBit : _id >= Tape.ObservedBit;

    internal bool IsZero => _id == 0 && _valueOrLength == 0;

    /// <summary>The number of elements of a vector.</summary>
    internal int Length => double.ConvertToIntegerNative<int>(Math.Abs(_valueOrLength));

    /// <summary>The number of elements, which for a scalar is 1.</summary>
    internal int Count => IsVector ? Length : 1;

    internal Real Scalar => new(_valueOrLength, _id);

    internal RealVector Vector
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(~_id, Length, _valueOrLength > 0);
    }

    /// <summary>An element of a vector, or the scalar that stands for every element.</summary>
    internal Real this[int index] => IsVector ? Vector[index] : Scalar;

    /// <summary>One constant for every element.</summary>
    public static implicit operator Reals(double value) => new(value, 0);

    /// <summary>One scalar for every element.</summary>
    public static implicit operator Reals(Real value) => new(value.Primal, value.Id);

    /// <summary>A vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Reals(RealVector values) => values.OnTape();

    /// <summary>The elements of a matrix, column by column.</summary>
    public static implicit operator Reals(RealMatrix values) => values.Elements;

    /// <summary>A vector of data.</summary>
    public static implicit operator Reals(double[] data) => (RealVector)data;

    /// <summary>A vector of counts or outcomes.</summary>
    public static implicit operator Reals(int[] data) => (RealVector)data;

    /// <summary>The length of whichever are vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static int CommonLength(Reals a, Reals b)
    {
        if (a.IsVector && b.IsVector && a.Length != b.Length)
        {
            ThrowMismatch(a.Length, b.Length);
        }

        return a.IsVector ? a.Length : b.Length;
    }

    /// <summary>The length of whichever are vectors, or 1 if none is.</summary>
    internal static int CommonCount(ReadOnlySpan<Reals> arguments)
    {
        Reals vector = default;
        foreach (Reals argument in arguments)
        {
            CommonLength(vector, argument);
            vector = argument.IsVector ? argument : vector;
        }

        return vector.Count;
    }

    /// <summary>Copies the value of one element of each argument.</summary>
    internal static void ReadValues(ReadOnlySpan<Reals> arguments, int index, Span<double> values)
    {
        for (int k = 0; k < arguments.Length; k++)
        {
            values[k] = arguments[k][index].Primal;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Operand Place(Tape tape) => IsVector
        ? new(_valueOrLength == 0 ? 0 : tape.SlotOf(~_id), IsVariable: _valueOrLength > 0)
        : new(_id == 0 ? 0 : tape.SlotOf(_id), IsVariable: _id != 0, IsScalar: true, _valueOrLength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Real Sum() => IsVector ? Summation.Apply(this) : Scalar;

    /// <summary>Whether every element lies in a domain. A shortcut may rest on a yes, which a trace guards, but not on a no.</summary>
    internal bool IsIn(Domain domain)
    {
        Tape? tape = IsVector ? Tape.Current : null;
        bool isIn = tape is null ? domain.Admits(_valueOrLength) : domain.AdmitsAll(tape.Span(Place(tape).Slot, Length));
        for (int i = 0; isIn && IsObserved && i < Count; i++)
        {
            isIn = this[i] >= domain.Least && this[i] <= domain.Most;
        }

        return isIn;
    }

    internal RealVector ToVector() => IsVector ? Vector : [Scalar];

    [DoesNotReturn]
    private static void ThrowMismatch(int a, int b) =>
        throw new BadDataException(
            $"Vectors that are combined element by element must have one length, but these have {a} and {b}{CallSite.Describe()}.",
            density: null, argument: null, Math.Min(a, b));
}
