using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>Products with a d × d matrix that is held row by row or, if it is diagonal, as its d diagonal values alone.</summary>
internal static class LinearMap
{
    /// <summary>y ← M·x</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> x, Span<double> y)
    {
        if (matrix.Length == y.Length)
        {
            ApplyDiagonal(matrix, x, y);
        }
        else
        {
            SquareProduct.Multiply(matrix, x, y);
        }
    }

    /// <summary>y ← Mᵀ·x</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ApplyTransposed(ReadOnlySpan<double> matrix, ReadOnlySpan<double> x, Span<double> y)
    {
        if (matrix.Length == y.Length)
        {
            ApplyDiagonal(matrix, x, y);
        }
        else
        {
            SquareProduct.MultiplyTransposed(matrix, x, y);
        }
    }

    /// <summary>y ← diag(diagonal)·x, where y may be x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ApplyDiagonal(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> x, Span<double> y)
    {
        int k = 0;
        for (; k <= diagonal.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            (new Vector<double>(diagonal[k..]) * new Vector<double>(x[k..])).CopyTo(y[k..]);
        }

        for (; k < diagonal.Length; k++)
        {
            y[k] = diagonal[k] * x[k];
        }
    }

    /// <summary>Copies a matrix, and writes a diagonal one out in full if the destination is longer.</summary>
    public static void Copy(ReadOnlySpan<double> matrix, Span<double> destination)
    {
        if (matrix.Length == destination.Length)
        {
            matrix.CopyTo(destination);
            return;
        }

        destination.Clear();
        for (int k = 0; k < matrix.Length; k++)
        {
            destination[k * matrix.Length + k] = matrix[k];
        }
    }

    /// <summary>A copy with all d × d values.</summary>
    public static Block<double> InFull(Arena arena, ReadOnlySpan<double> matrix, int d)
    {
        Block<double> full = arena.Take<double>((long)d * d);
        Copy(matrix, full);
        return full;
    }
}
