using System.Buffers;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>The position-dependent matrix M(x) of a Riemann–Stein kernel. It is called from several threads at once.</summary>
public abstract class Diffusion
{
    /// <summary>Evaluates M.</summary>
    /// <param name="point">Where.</param>
    /// <param name="matrix">Receives M, d × d and row-major.</param>
    public abstract void Matrix(ReadOnlySpan<double> point, Span<double> matrix);

    /// <summary>
    /// Evaluates Σᵢ ∂M_ij/∂xᵢ for each j. By default, by fourth-order differences that suit coordinates of about unit scale.
    /// </summary>
    /// <param name="point">Where.</param>
    /// <param name="divergence">Receives the d sums.</param>
    public virtual void Divergence(ReadOnlySpan<double> point, Span<double> divergence)
    {
        ReadOnlySpan<double> offsets = [-2, -1, 1, 2], weights = [1.0 / 12, -8.0 / 12, 8.0 / 12, -1.0 / 12];
        int d = point.Length;
        double[] scratch = ArrayPool<double>.Shared.Rent(d * d + d);
        Span<double> matrix = scratch.AsSpan(0, d * d), moved = scratch.AsSpan(d * d, d);
        divergence.Clear();
        for (int i = 0; i < d; i++)
        {
            point.CopyTo(moved);
            double step = Math.ScaleB(1, Math.ILogB(1 + Math.Abs(point[i])) - 13);
            for (int node = 0; node < offsets.Length; node++)
            {
                moved[i] = point[i] + offsets[node] * step;
                Matrix(moved, matrix);
                Vectors.AddScaled(weights[node] / step, matrix.Slice(i * d, d), divergence);
            }
        }

        ArrayPool<double>.Shared.Return(scratch);
    }
}
