using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinPi.Numerics;

/// <summary>
/// The few operations on short vectors that sit inside other loops. They inline, and cost a cold process far less
/// compilation than their general counterparts in TensorPrimitives.
/// </summary>
internal static class Vectors
{
    /// <summary>x·y</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double a = ref MemoryMarshal.GetReference(x);
        ref double b = ref MemoryMarshal.GetReference(y[..x.Length]);
        Vector<double> sums = default;
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums = AddProduct(ref a, ref b, (uint)i, sums);
        }

        double sum = Vector.Sum(sums);
        for (; i < x.Length; i++)
        {
            sum += x[i] * Unsafe.Add(ref b, i);
        }

        return sum;
    }

    /// <summary>x·y in four independent sums, for vectors so long that one would wait on its own latency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LongDot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double a = ref MemoryMarshal.GetReference(x);
        ref double b = ref MemoryMarshal.GetReference(y[..x.Length]);
        Vector<double> first = default, second = default, third = default, fourth = default;
        nuint i = 0, step = (nuint)Vector<double>.Count;
        for (; i + 4 * step <= (nuint)x.Length; i += 4 * step)
        {
            first = AddProduct(ref a, ref b, i, first);
            second = AddProduct(ref a, ref b, i + step, second);
            third = AddProduct(ref a, ref b, i + 2 * step, third);
            fourth = AddProduct(ref a, ref b, i + 3 * step, fourth);
        }

        return Vector.Sum(first + second + (third + fourth)) + (i < (nuint)x.Length ? Dot(x[(int)i..], y[(int)i..]) : 0);
    }

    /// <summary>Σx</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> x) => Sum(x, ofSizes: false);

    /// <summary>Σ|x|</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static double SumOfSizes(ReadOnlySpan<double> x) => Sum(x, ofSizes: true);

    /// <summary>y ← y + factor·x</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        ref double a = ref MemoryMarshal.GetReference(x);
        ref double b = ref MemoryMarshal.GetReference(y[..x.Length]);
        var factors = new Vector<double>(factor);
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(factors, Vector.LoadUnsafe(ref a, (uint)i), Vector.LoadUnsafe(ref b, (uint)i))
                .StoreUnsafe(ref b, (uint)i);
        }

        for (; i < x.Length; i++)
        {
            // Fused as the vectors are, so that an element's bits do not depend on where it stands.
            Unsafe.Add(ref b, i) = double.MultiplyAddEstimate(factor, x[i], Unsafe.Add(ref b, i));
        }
    }

    /// <summary>x ← factor·x</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double factor, Span<double> x)
    {
        foreach (ref Vector<double> lanes in MemoryMarshal.Cast<double, Vector<double>>(x))
        {
            lanes *= factor;
        }

        foreach (ref double value in x[(x.Length & -Vector<double>.Count)..])
        {
            value *= factor;
        }
    }

    /// <summary>difference ← x − y</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> difference)
    {
        for (int i = 0; i < x.Length; i++)
        {
            difference[i] = x[i] - y[i];
        }
    }

    /// <summary>The first NaN or infinity, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int IndexOfNonFinite(ReadOnlySpan<double> x)
    {
        int i = 0;
        while (i <= x.Length - Vector<double>.Count && Vector.AllWhereAllBitsSet(Vector.IsFinite(new Vector<double>(x[i..]))))
        {
            i += Vector<double>.Count;
        }

        for (; i < x.Length; i++)
        {
            if (!double.IsFinite(x[i]))
            {
                return i;
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> x, bool ofSizes)
    {
        Vector<double> sums = default;
        foreach (Vector<double> lanes in MemoryMarshal.Cast<double, Vector<double>>(x))
        {
            sums += ofSizes ? Vector.Abs(lanes) : lanes;
        }

        double sum = Vector.Sum(sums);
        foreach (double value in x[(x.Length & -Vector<double>.Count)..])
        {
            sum += ofSizes ? Math.Abs(value) : value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> AddProduct(ref double x, ref double y, nuint offset, Vector<double> sums) =>
        Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, offset), Vector.LoadUnsafe(ref y, offset), sums);
}
