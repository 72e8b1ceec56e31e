using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>What the Riemann–Stein kernel needs of one point, computed in the caller's scratch memory.</summary>
internal readonly ref struct RiemannPoint
{
    public RiemannPoint(in Frame frame, ReadOnlySpan<double> point, ReadOnlySpan<double> score, Span<double> scratch)
    {
        int d = frame.Dimension;
        Span<double> matrix = scratch[..(d * d)], mixing = scratch.Slice(d * d, d * d), drift = scratch.Slice(2 * d * d, d);
        frame.Kernel.Diffusion!.Divergence(point, drift);
        frame.Kernel.Diffusion.Matrix(point, matrix);
        SmallMatrix.Transpose(matrix, d);
        for (int k = 0; k < d; k++)
        {
            drift[k] += Vectors.Dot(matrix.Slice(k * d, d), score);
            SmallMatrix.Multiply(frame.PositionMap, matrix.Slice(k * d, d), mixing.Slice(k * d, d));
        }

        Transposed = matrix;
        Drift = drift;
        Mixing = mixing;
        Diagonal = Vectors.Dot(drift, drift) + 2 * frame.Kernel.Beta * Vectors.Dot(mixing, mixing);
    }

    /// <summary>Mᵀ, row-major.</summary>
    public ReadOnlySpan<double> Transposed { get; }

    /// <summary>Mᵀs + div M</summary>
    public ReadOnlySpan<double> Drift { get; }

    /// <summary>The frame's position map times M, column by column.</summary>
    public ReadOnlySpan<double> Mixing { get; }

    /// <summary>k(x, x)</summary>
    public double Diagonal { get; }

    public static int ScratchLength(int d) => 2 * d * d + d;
}
