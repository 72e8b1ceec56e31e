using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>Algebra on row-major d × d matrices, where d is a model's dimension and so too small for blocking or threads.</summary>
internal static class SmallMatrix
{
    public static Block<double> Diagonal(Arena arena, int d, double value)
    {
        Block<double> matrix = arena.TakeZeroed<double>((long)d * d);
        for (int i = 0; i < d; i++)
        {
            matrix[i * d + i] = value;
        }

        return matrix;
    }

    /// <summary>For a matrix with no zero on its diagonal.</summary>
    public static bool IsDiagonal(ReadOnlySpan<double> matrix, int d) => matrix.Count(0) >= d * d - d;

    /// <summary>y ← M·x</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> x, Span<double> y)
    {
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = Vectors.Dot(x, matrix[(i * x.Length)..]);
        }
    }

    /// <summary>y ← Mᵀ·x</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposed(ReadOnlySpan<double> matrix, ReadOnlySpan<double> x, Span<double> y)
    {
        y.Clear();
        for (int i = 0; i < x.Length; i++)
        {
            Vectors.AddScaled(x[i], matrix.Slice(i * y.Length, y.Length), y);
        }
    }

    public static void Transpose(Span<double> matrix, int d)
    {
        for (int i = 0; i < d; i++)
        {
            for (int j = 0; j < i; j++)
            {
                (matrix[i * d + j], matrix[j * d + i]) = (matrix[j * d + i], matrix[i * d + j]);
            }
        }
    }

    /// <summary>
    /// Replaces a symmetric matrix, read from its lower triangle, with its lower Cholesky factor. Fails when a pivot is not above
    /// <paramref name="smallestPivot"/> times its diagonal element, a test that does not depend on the coordinates' units.
    /// </summary>
    public static bool TryCholesky(Span<double> matrix, int d, double smallestPivot = 0)
    {
        for (int i = 0; i < d; i++)
        {
            Span<double> row = matrix.Slice(i * d, d);

            // Leading zeros stay zero, so a diagonal matrix of thousands of rows costs only d².
            for (int j = Math.Max(row.IndexOfAnyExcept(0), 0); j < i; j++)
            {
                row[j] = (row[j] - Vectors.Dot(row[..j], matrix[(j * d)..])) / matrix[j * d + j];
            }

            double pivot = row[i] - Vectors.Dot(row[..i], row);
            if (!(pivot > smallestPivot * row[i] && pivot > 0 && double.IsFinite(pivot)))
            {
                return false;
            }

            row[i] = Math.Sqrt(pivot);
            row[(i + 1)..].Clear();
        }

        return true;
    }

    /// <summary>x ← L⁻¹·x</summary>
    public static void SolveLower(ReadOnlySpan<double> lower, Span<double> x)
    {
        int d = x.Length;
        for (int i = 0; i < d; i++)
        {
            x[i] = (x[i] - Vectors.Dot(x[..i], lower[(i * d)..])) / lower[i * d + i];
        }
    }

    /// <summary>x ← L⁻ᵀ·x</summary>
    public static void SolveLowerTransposed(ReadOnlySpan<double> lower, Span<double> x)
    {
        int d = x.Length;
        for (int i = d - 1; i >= 0; i--)
        {
            if (x[i] != 0)
            {
                x[i] /= lower[i * d + i];
                Vectors.AddScaled(-x[i], lower.Slice(i * d, i), x);
            }
        }
    }

    /// <summary>(L·Lᵀ)⁻¹ from the Cholesky factor L.</summary>
    public static Block<double> InvertFactored(Arena arena, ReadOnlySpan<double> lower, int d)
    {
        Block<double> inverse = Diagonal(arena, d, 1);
        for (int i = 0; i < d; i++)
        {
            SolveLower(lower, inverse.Row(i, d));
            SolveLowerTransposed(lower, inverse.Row(i, d));
        }

        return inverse;
    }

    /// <summary>
    /// Rotates the rows of R until they are orthogonal, which leaves RᵀR as it was: they become √λ times its eigenvectors.
    /// This one-sided Jacobi method finds even the smallest eigenvalues of a badly scaled matrix to full relative accuracy.
    /// </summary>
    public static void OrthogonalizeRows(Context context, Block<double> matrix, int d)
    {
        const int MostSweeps = 60;
        bool rotated = true;
        for (int sweep = 0; rotated && sweep < MostSweeps; sweep++)
        {
            rotated = false;
            for (int i = 0; i < d; i++)
            {
                context.ThrowIfCancelled();
                for (int j = 0; j < i; j++)
                {
                    rotated |= Rotate(matrix.Row(j, d), matrix.Row(i, d));
                }
            }
        }
    }

    private static bool Rotate(Span<double> x, Span<double> y)
    {
        double xx = Vectors.Dot(x, x), yy = Vectors.Dot(y, y), xy = Vectors.Dot(x, y);
        if (Math.Abs(xy) <= 2.3e-16 * Math.Sqrt(x.Length) * Math.Sqrt(xx) * Math.Sqrt(yy))
        {
            return false;
        }

        double cotangentOfDouble = (yy - xx) / (2 * xy);
        double tangent = Math.CopySign(1, cotangentOfDouble) / (Math.Abs(cotangentOfDouble) + double.Hypot(1, cotangentOfDouble));
        double cosine = 1 / Math.Sqrt(1 + tangent * tangent), sine = cosine * tangent;
        for (int k = 0; k < x.Length; k++)
        {
            (x[k], y[k]) = (cosine * x[k] - sine * y[k], sine * x[k] + cosine * y[k]);
        }

        return true;
    }
}
