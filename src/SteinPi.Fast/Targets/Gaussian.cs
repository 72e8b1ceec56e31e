using SteinPi.Numerics;

namespace SteinPi.Targets;

/// <summary>A normal approximation to a target: x = mean + Σ ξₖ·axisₖ for standard normal ξ.</summary>
/// <param name="Mean">d values.</param>
/// <param name="Axes">d × d, an axis in each row, so that the covariance is AxesᵀAxes; or only the diagonal of that matrix.</param>
internal readonly record struct Gaussian(Block<double> Mean, Block<double> Axes)
{
    public int Dimension => Mean.Length;

    public bool IsDense => Axes.Length == (long)Dimension * Dimension;

    public static Gaussian Standard(Arena arena, int d, bool isDense = true)
    {
        if (isDense)
        {
            return new(arena.TakeZeroed<double>(d), SmallMatrix.Diagonal(arena, d, 1));
        }

        var diagonal = new Gaussian(arena.TakeZeroed<double>(d), arena.Take<double>(d));
        diagonal.Axes.Span.Fill(1);
        return diagonal;
    }

    /// <summary>The normal whose covariance is L·Lᵀ.</summary>
    public static Gaussian FromFactor(Arena arena, ReadOnlySpan<double> mean, ReadOnlySpan<double> lower)
    {
        var gaussian = new Gaussian(arena.Copy(mean), arena.Copy(lower));
        SmallMatrix.Transpose(gaussian.Axes, mean.Length);
        return gaussian;
    }

    /// <summary>point ← mean + Σ ξₖ·axisₖ</summary>
    public void Locate(ReadOnlySpan<double> standard, Span<double> point)
    {
        LinearMap.ApplyTransposed(Axes, standard, point);
        Vectors.AddScaled(1, Mean, point);
    }

    public void CopyTo(in Gaussian other)
    {
        Mean.Span.CopyTo(other.Mean);
        LinearMap.Copy(Axes, other.Axes);
    }

    /// <summary>Of dense axes.</summary>
    public Block<double> Covariance(Arena arena)
    {
        int d = Dimension;
        Block<double> covariance = arena.TakeZeroed<double>((long)d * d);
        for (int i = 0; i < d; i++)
        {
            for (int k = 0; k < d; k++)
            {
                Vectors.AddScaled(Axes[k * d + i], Axes.Row(k, d), covariance.Row(i, d));
            }
        }

        return covariance;
    }

    /// <summary>The lower Cholesky factor of the covariance; of its diagonal alone where rounding leaves it singular.</summary>
    public Block<double> Factor(Arena arena)
    {
        int d = Dimension;
        if (!IsDense)
        {
            return LinearMap.InFull(arena, Axes, d);
        }

        Block<double> covariance = Covariance(arena), factor = arena.Copy<double>(covariance);
        if (!SmallMatrix.TryCholesky(factor, d))
        {
            factor.Span.Clear();
            for (int k = 0; k < d; k++)
            {
                factor[k * d + k] = Math.Sqrt(covariance[k * d + k]);
            }
        }

        return factor;
    }
}
