using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// The preconditioner C = RᵀR of either sampler. R is dense, or it is (I + Σ (σₖ − 1)·uₖuₖᵀ)·D: a scale for each coordinate, then a
/// stretch σₖ along each of a few orthonormal directions. With no directions it is diagonal.
/// </summary>
internal readonly unsafe struct Metric
{
    /// <summary>Up to here a dense metric costs little beside the gradients, and a window has the draws to fit it.</summary>
    public const int LargestDense = 128;

    public const int MostDirections = 64;

    /// <summary>The coordinates in which R applies. For MALA they are the target's own.</summary>
    public readonly Decentering Decentering;

    // Each row is σ, then u.
    private readonly Block<double> _stretches;
    private readonly Block<int> _rank;

    /// <summary>Starts as the identity.</summary>
    public Metric(Arena arena, int d, bool isDense)
    {
        Base = Gaussian.Standard(arena, d, isDense);
        (_stretches, _rank) = (arena.Take<double>(isDense ? 0 : MostDirections * (d + 1L)), arena.TakeZeroed<int>(1));
        Decentering = new(arena, d);
    }

    /// <summary>The centre of the draws, and either R or D.</summary>
    public Gaussian Base { get; }

    public int Dimension => Base.Dimension;

    public bool IsDense => Base.IsDense;

    /// <summary>A row for each direction: σ, then u.</summary>
    public ReadOnlySpan<double> Stretches => _stretches.Span[..(_rank[0] * (Dimension + 1))];

    /// <summary>Writes R out in full, from D and rows like those of <see cref="Stretches"/>.</summary>
    public static double[] InFull(ReadOnlySpan<double> scales, ReadOnlySpan<double> stretches)
    {
        int d = scales.Length;
        double[] matrix = new double[checked(d * d)];
        for (int i = 0; i < d; i++)
        {
            Span<double> row = matrix.AsSpan(i * d, d);
            row[i] = 1;
            Stretch(stretches, row);
            LinearMap.ApplyDiagonal(scales, row, row);
        }

        return matrix;
    }

    public void SetStretches(ReadOnlySpan<double> stretches)
    {
        stretches.CopyTo(_stretches);
        _rank[0] = stretches.Length / (Dimension + 1);
    }

    /// <summary>drift ← R·gradient</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drift(ReadOnlySpan<double> gradient, Span<double> drift)
    {
        LinearMap.Apply(Base.Axes, gradient, drift);
        if (_rank[0] > 0)
        {
            Stretch(Stretches, drift);
        }
    }

    /// <summary>displacement ← Rᵀ·move</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Displace(ReadOnlySpan<double> move, Span<double> displacement)
    {
        if (_rank[0] > 0)
        {
            move.CopyTo(displacement);
            Stretch(Stretches, displacement);
            move = displacement;
        }

        LinearMap.ApplyTransposed(Base.Axes, move, displacement);
    }

    /// <summary><see cref="Drift"/> in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drift<V>(in LaneMap map, double* gradient, double* drift)
        where V : struct, ISimd<V, double>
    {
        map.Apply(Base.Axes, gradient, drift);
        if (_rank[0] > 0)
        {
            Stretch<V>(map, drift);
        }
    }

    /// <summary><see cref="Displace"/> in each lane. It overwrites the move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Displace<V>(in LaneMap map, double* move, double* displacement)
        where V : struct, ISimd<V, double>
    {
        if (_rank[0] > 0)
        {
            Stretch<V>(map, move);
        }

        map.Apply(Base.Axes, move, displacement, isTransposed: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stretch<V>(in LaneMap map, double* vectors)
        where V : struct, ISimd<V, double>
    {
        if (map.Lanes == 1)
        {
            Stretch(Stretches, new(vectors, Dimension));
            return;
        }

        for (double* row = _stretches.Pointer, end = row + Stretches.Length; row < end; row += Dimension + 1)
        {
            map.Stretch<V>(row[0] - 1, row + 1, vectors);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Stretch(ReadOnlySpan<double> stretches, Span<double> vector)
    {
        for (; !stretches.IsEmpty; stretches = stretches[(vector.Length + 1)..])
        {
            ReadOnlySpan<double> direction = stretches.Slice(1, vector.Length);
            Vectors.AddScaled((stretches[0] - 1) * Vectors.LongDot(direction, vector), direction, vector);
        }
    }
}
