using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinPi.Numerics;

/// <summary>
/// The products of <see cref="SmallMatrix"/> for a square matrix, at the speed that a chain's step needs. Sums stay in registers,
/// and a row's ragged end is one more vector that overlaps the one before.
/// </summary>
internal static class SquareProduct
{
    private static int Width => Vector<double>.Count;

    /// <summary>y ← M·x</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> x, Span<double> y)
    {
        int d = y.Length, last = d - Width;
        if (last < 0)
        {
            SmallMatrix.Multiply(matrix, x, y);
            return;
        }

        ref double m = ref MemoryMarshal.GetReference(matrix[..(d * d)]), v = ref MemoryMarshal.GetReference(x[..d]);
        Vector<long> isNew = Vector.GreaterThanOrEqual(Vector<long>.Indices, new((Width - d % Width) % Width));
        Vector<double> end = Vector.ConditionalSelect(isNew, At(ref v, last), Vector<double>.Zero);
        for (int i = 0; i < d; i += 2)
        {
            int j = Math.Min(i + 1, d - 1);
            Vector<double> first = At(ref m, i * d + last) * end, second = At(ref m, j * d + last) * end;
            for (int k = 0; k < last; k += Width)
            {
                first = Vector.MultiplyAddEstimate(At(ref m, i * d + k), At(ref v, k), first);
                second = Vector.MultiplyAddEstimate(At(ref m, j * d + k), At(ref v, k), second);
            }

            (y[i], y[j]) = (Vector.Sum(first), Vector.Sum(second));
        }
    }

    /// <summary>y ← Mᵀ·x</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposed(ReadOnlySpan<double> matrix, ReadOnlySpan<double> x, Span<double> y)
    {
        int d = y.Length, last = d - Width;
        if (last < 0)
        {
            SmallMatrix.MultiplyTransposed(matrix, x, y);
            return;
        }

        ref double m = ref MemoryMarshal.GetReference(matrix[..(d * d)]), result = ref MemoryMarshal.GetReference(y);
        x = x[..d];
        for (int column = 0; column < d; column += 3 * Width)
        {
            int a = Math.Min(column, last), b = Math.Min(column + Width, last), c = Math.Min(column + 2 * Width, last);
            Vector<double> first = default, second = default, third = default;
            for (int i = 0; i < x.Length; i++)
            {
                var factor = new Vector<double>(x[i]);
                ref double row = ref Unsafe.Add(ref m, i * d);
                first = Vector.MultiplyAddEstimate(factor, At(ref row, a), first);
                second = Vector.MultiplyAddEstimate(factor, At(ref row, b), second);
                third = Vector.MultiplyAddEstimate(factor, At(ref row, c), third);
            }

            // The overlapping store goes first, so that the next aligned load finds its values in a single store.
            third.StoreUnsafe(ref result, (uint)c);
            second.StoreUnsafe(ref result, (uint)b);
            first.StoreUnsafe(ref result, (uint)a);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> At(ref double start, int offset) => Vector.LoadUnsafe(ref start, (uint)offset);
}
