using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>Loops over runs of a tape's slots. They may read a vector past the end of a run, and add zeros there.</summary>
internal static unsafe class Runs
{
    /// <summary>Σ aᵢ·bᵢ</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Dot<V>(double* a, double* b, int length)
        where V : struct, ISimd<V, double>
    {
        V even = default, odd = default;
        int i = 0;
        for (; i + (2 * V.Count) <= length; i += 2 * V.Count)
        {
            even = V.MultiplyAdd(V.Load(a + i), V.Load(b + i), even);
            odd = V.MultiplyAdd(V.Load(a + i + V.Count), V.Load(b + i + V.Count), odd);
        }

        for (; i < length; i += V.Count)
        {
            even += SimdMath.Head(V.Load(a + i) * V.Load(b + i), length - i, 0);
        }

        return V.Sum(even + odd);
    }

    /// <summary>Σ aᵢ·bᵢ for derivatives, in which a zero silences an infinity.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double WeighedDot<V>(double* a, double* b, int length)
        where V : struct, ISimd<V, double> => Mend(Dot<V>(a, b, length), a, b, length);

    /// <summary>A plain sum of products, taken again term by term if it is NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Mend(double dot, double* a, double* b, int length)
    {
        if (double.IsNaN(dot))
        {
            dot = 0;
            for (int i = 0; i < length; i++)
            {
                dot += Tape.Weigh(a[i], b[i]);
            }
        }

        return dot;
    }

    /// <summary>Adds a multiple of some numbers to others. In derivatives, a zero silences an infinity.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddMultiple<V>(V factor, double* source, double* destination, int length, bool isDerivative = true)
        where V : struct, ISimd<V, double>
    {
        for (int i = 0; i < length; i += V.Count)
        {
            V terms = isDerivative ? SimdMath.Weigh(factor, V.Load(source + i)) : factor * V.Load(source + i);
            SimdMath.AddTo(i + V.Count <= length ? terms : SimdMath.Head(terms, length - i, 0), destination + i);
        }
    }
}

/// <summary>Reads an operand from one plane of the tape, repeating it if it is a scalar.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Source<V>(double* plane, in Operand operand, double scalar)
    where V : struct, ISimd<V, double>
{
    private readonly double* _elements = operand.IsScalar ? null : plane + operand.Slot;
    private readonly V _scalar = scalar;

    public V this[nint i]
    {
        [MethodImpl(AggressiveInlining)]
        get => _elements is null ? _scalar : V.Load(_elements + i);
    }
}

/// <summary>Adds to an operand in one plane of the tape. A scalar gets the total, and a constant gets nothing.</summary>
[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Sink<V>(double* plane, in Operand operand)
    where V : struct, ISimd<V, double>
{
    private readonly double* _elements = operand.IsVariable && !operand.IsScalar ? plane + operand.Slot : null;
    private readonly double* _scalar = operand.IsVariable && operand.IsScalar ? plane + operand.Slot : null;
    private V _total;

    [MethodImpl(AggressiveInlining)]
    public void Add(nint i, V terms)
    {
        _total += terms;
        if (_elements is not null)
        {
            SimdMath.AddTo(terms, _elements + i);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Flush()
    {
        if (_scalar is not null)
        {
            *_scalar += V.Sum(_total);
        }
    }
}
