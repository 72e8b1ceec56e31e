using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>A hardware vector of numbers.</summary>
internal readonly unsafe partial struct Lanes(Vector<double> value) : ILanes<Lanes>
{
    private readonly Vector<double> _value = value;

    public static int Count => Vector<double>.Count;

    public static implicit operator Lanes(double value) => new(Vector.Create(value));

    public static Lanes operator +(Lanes a, Lanes b) => new(a._value + b._value);

    public static Lanes operator -(Lanes a, Lanes b) => new(a._value - b._value);

    public static Lanes operator *(Lanes a, Lanes b) => new(a._value * b._value);

    public static Lanes operator /(Lanes a, Lanes b) => new(a._value / b._value);

    public static Lanes operator -(Lanes a) => new(-a._value);

    /// <summary>The least multiple of <see cref="Count"/> that holds a length.</summary>
    public static int Pad(int length) => (length + Count - 1) & -Count;

    public static Lanes Load(double* source) => new(Vector.Load(source));

    /// <summary>Converts integers to as many doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convert(ReadOnlySpan<int> source, Span<double> destination)
    {
        int i = 0;
        for (; i + (2 * Count) <= source.Length; i += 2 * Count)
        {
            // Few processors convert longs, but adding one to the bits of a large double does the same.
            Vector.Widen(new Vector<int>(source[i..]), out Vector<long> low, out Vector<long> high);
            Vector<double> offset = Vector.Create(Rounder);
            (Vector.AsVectorDouble(low + Vector.AsVectorInt64(offset)) - offset).CopyTo(destination[i..]);
            (Vector.AsVectorDouble(high + Vector.AsVectorInt64(offset)) - offset).CopyTo(destination[(i + Count)..]);
        }

        for (; i < source.Length; i++)
        {
            destination[i] = source[i];
        }
    }

    public static Lanes Abs(Lanes a) => new(Vector.Abs(a._value));

    public static Lanes Sqrt(Lanes a) => new(Vector.SquareRoot(a._value));

    /// <summary>a·b + c, fused where the hardware can.</summary>
    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => new(Vector.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes IfLess(Lanes a, Lanes b, Lanes then, Lanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan<double>(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes IfEqual(Lanes a, Lanes b, Lanes then, Lanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.Equals<double>(a._value, b._value), then._value, otherwise._value));

    /// <summary>weight·a, but 0 where the weight is 0, even if a is infinite or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Weigh(Lanes weight, Lanes a) =>
        new(Vector.AndNot(weight._value * a._value, Vector.Equals<double>(weight._value, Vector<double>.Zero)));

    /// <summary>Adds a multiple of some numbers to others, and zeros to the few that follow those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Lanes factor, double* source, double* destination, int length)
    {
        nint i = 0;
        for (; i + Count < length; i += Count)
        {
            (factor * Load(source + i)).AddTo(destination + i);
        }

        (factor * Load(source + i)).Head(length - (int)i, 0).AddTo(destination + i);
    }

    public static Lanes Map(delegate*<double, double> function, Lanes a)
    {
        for (int i = 0; i < Count; i++)
        {
            ((double*)&a)[i] = function(((double*)&a)[i]);
        }

        return a;
    }

    public static Lanes Map(delegate*<double, double, double> function, Lanes a, Lanes b)
    {
        for (int i = 0; i < Count; i++)
        {
            ((double*)&a)[i] = function(((double*)&a)[i], ((double*)&b)[i]);
        }

        return a;
    }

    /// <summary>The first lanes of this, and a filler in the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Head(int count, double filler) => IfLess(new(Vector<double>.Indices), count, this, filler);

    public void Store(double* destination) => _value.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(double* destination) => (Vector.Load(destination) + _value).Store(destination);

    public double Sum() => Vector.Sum(_value);
}
