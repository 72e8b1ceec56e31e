using System.Numerics;
using SteinPi.Native;

namespace SteinPi.Numerics;

/// <summary>
/// The single-threaded steps of the blocked algorithms, each a few milliseconds at most. A panel is read only after
/// <see cref="Pack"/>, <see cref="Solve"/> or <see cref="Factor"/> has been through it.
/// </summary>
internal abstract class TileKernels<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static TileKernels<T> For(Context context) => BlasLibrary.Choose(context.BlasChoice) is { Handle: not 0 } library
        ? NativeKernels<T>.For(library, context.Width)
        : Managed(context.Width);

    public static TileKernels<T> Managed(SimdWidth width)
    {
        return width switch { SimdWidth.Bits512 => Wide(), SimdWidth.Bits256 => Medium(), _ => Narrow() };

        // A method each, because loading a vector type that is never used costs a cold process milliseconds.
        static TileKernels<T> Wide() => ManagedKernels<Simd512<T>, T>.Instance;
        static TileKernels<T> Medium() => ManagedKernels<Simd256<T>, T>.Instance;
        static TileKernels<T> Narrow() => ManagedKernels<Simd128<T>, T>.Instance;
    }

    /// <summary>The columns in a panel, for a problem of this size. A multiple of <see cref="Panel{T}.Grain"/>.</summary>
    public abstract int PanelDepth(int size);

    /// <summary>The side of one task's tile of a result of this size. Also a multiple, and at least <see cref="PanelDepth"/>.</summary>
    public abstract int TileSize(int size);

    /// <summary>The columns in a panel and the side of a tile, for a product with a result of this size.</summary>
    public virtual (int Depth, int Tile) ProductShape(int size, int depth) => (PanelDepth(Math.Max(size, depth)), TileSize(size));

    /// <summary>X ← X·L⁻ᵀ as a whole, if these kernels have a better way than a panel at a time.</summary>
    public virtual bool TrySubstitute(Context context, Matrix<T> lower, Operand<T> x) => false;

    public abstract void Pack(in Panel<T> panel);

    /// <summary>Readies a triangle for <see cref="Solve"/>: a lower one or, in a backward panel, the transpose of one.</summary>
    public abstract void PackTriangle(in Panel<T> triangle);

    /// <summary>C += α·A·Bᵀ. With <paramref name="lowerOnly"/>, A and B are the same and only C's lower triangle changes.</summary>
    public abstract void Update(T alpha, in Panel<T> a, in Panel<T> b, Matrix<T> c, bool lowerOnly);

    /// <summary>B ← B·triangle⁻ᵀ.</summary>
    public abstract void Solve(in Panel<T> triangle, in Panel<T> b);

    /// <summary>Factors a square panel in place. Returns the first column whose pivot is not positive, or −1.</summary>
    public abstract int Factor(in Panel<T> square);
}
