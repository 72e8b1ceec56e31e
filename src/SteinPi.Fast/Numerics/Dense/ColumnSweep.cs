using System.Numerics;

namespace SteinPi.Numerics;

/// <summary>The single-threaded loops of the one-vector operations.</summary>
internal abstract unsafe class ColumnSweep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static ColumnSweep<T> For(SimdWidth width)
    {
        return width switch { SimdWidth.Bits512 => Wide(), SimdWidth.Bits256 => Medium(), _ => Narrow() };

        // A method each, so that only the vector type in use is loaded.
        static ColumnSweep<T> Wide() => SimdColumnSweep<Simd512<T>, T>.Instance;
        static ColumnSweep<T> Medium() => SimdColumnSweep<Simd256<T>, T>.Instance;
        static ColumnSweep<T> Narrow() => SimdColumnSweep<Simd128<T>, T>.Instance;
    }

    /// <summary>y += α·A·x. Cutting A's rows at multiples of 16 does not change the result.</summary>
    public abstract void AddProduct(T alpha, Matrix<T> a, T* x, T* y);

    /// <summary>y += α·Aᵀ·x. Cutting A's columns does not change the result.</summary>
    public abstract void AddTransposedProduct(T alpha, Matrix<T> a, T* x, T* y);

    /// <summary>y += S·x, for the part of a symmetric S that these leading columns of its lower triangle stand for.</summary>
    public abstract void AddSymmetricProduct(Matrix<T> lower, T* x, T* y);

    /// <summary>x ← L⁻¹·x.</summary>
    public abstract void SolveLower(Matrix<T> lower, T* x);

    /// <summary>x ← L⁻ᵀ·x.</summary>
    public abstract void SolveLowerTransposed(Matrix<T> lower, T* x);
}
