using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>
/// A kernel bound to a geometry, in the eigenbasis of its precision A = QΛQᵀ, where a pair costs O(d).
/// Positions become u = Λ^½·Qᵀ·L⁻¹·(x − c), so that δᵀAδ is a plain squared distance, and scores become Qᵀ·Lᵀ·s.
/// </summary>
internal readonly struct Frame
{
    /// <summary>Diagonalises the precision. The frame lives in the context's arena.</summary>
    public Frame(Context context, SteinKernel kernel, Placement placement)
    {
        int d = placement.Dimension;
        (Kernel, Center) = (kernel, placement.Center);
        (Eigenvalues, Roots) = (context.Arena.Take<double>(d), context.Arena.Take<double>(d));
        if (placement.IsCompact && kernel.Diffusion is null)
        {
            (PositionMap, ScoreMap, HasDiagonalMaps) = (context.Arena.Take<double>(d), placement.Scale, true);
            for (int k = 0; k < d; k++)
            {
                Trace += Eigenvalues[k] = placement.Precision[k];
                PositionMap[k] = (Roots[k] = Math.Sqrt(Eigenvalues[k])) / placement.Scale[k];
            }
        }
        else
        {
            placement = placement.IsCompact ? placement.InFull(context.Arena) : placement;
            bool isDiagonal = SmallMatrix.IsDiagonal(placement.Precision, d);
            (PositionMap, ScoreMap) = (Diagonalize(context, placement.Precision, d, isDiagonal), context.Arena.Take<double>(d * d));
            HasDiagonalMaps = isDiagonal && SmallMatrix.IsDiagonal(placement.Scale, d);
            for (int k = 0; k < d; k++)
            {
                context.ThrowIfCancelled();
                Span<double> axis = PositionMap.Row(k, d);
                Trace += Eigenvalues[k] = Vectors.Dot(axis, axis);
                Roots[k] = Math.Sqrt(Eigenvalues[k]);
                MultiplySparse(placement.Scale, axis, ScoreMap.Row(k, d));
                Vectors.Scale(1 / Roots[k], ScoreMap.Row(k, d));
                SmallMatrix.SolveLowerTransposed(placement.Scale, axis);
            }
        }

        IsIsotropic = !Eigenvalues.Span.ContainsAnyExcept(Eigenvalues[0]);
    }

    public SteinKernel Kernel { get; }

    public int Dimension => Center.Length;

    public Block<double> Center { get; }

    /// <summary>Λ^½·Qᵀ·L⁻¹, as a <see cref="LinearMap"/>.</summary>
    public Block<double> PositionMap { get; }

    /// <summary>Qᵀ·Lᵀ, likewise.</summary>
    public Block<double> ScoreMap { get; }

    public Block<double> Eigenvalues { get; }

    /// <summary>The square roots of <see cref="Eigenvalues"/>.</summary>
    public Block<double> Roots { get; }

    public double Trace { get; }

    /// <summary>Whether A is a multiple of the identity, which saves the pair loop two operations in seven.</summary>
    public bool IsIsotropic { get; }

    /// <summary>Whether L and A are diagonal, so that mapping a draw costs O(d).</summary>
    public bool HasDiagonalMaps { get; }

    /// <summary>y ← M·x, where x has one nonzero element if A is diagonal.</summary>
    private static void MultiplySparse(ReadOnlySpan<double> matrix, ReadOnlySpan<double> x, Span<double> y)
    {
        (int first, int end) = (x.IndexOfAnyExcept(0), x.LastIndexOfAnyExcept(0) + 1);
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = Vectors.Dot(x[first..end], matrix[(i * x.Length + first)..]);
        }
    }

    /// <summary>Λ^½·Qᵀ</summary>
    private static Block<double> Diagonalize(Context context, Block<double> precision, int d, bool isDiagonal)
    {
        Block<double> axes = context.Arena.Copy<double>(precision);
        if (!SmallMatrix.TryCholesky(axes, d))
        {
            throw new ArgumentException("The geometry's precision is not positive definite, or it overflows.");
        }

        SmallMatrix.Transpose(axes, d);
        if (!isDiagonal)
        {
            SmallMatrix.OrthogonalizeRows(context, axes, d);
        }

        return axes;
    }
}
