using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>A point with what a chain needs to know about it. Its vectors are padded with zeros to whole hardware vectors.</summary>
internal unsafe struct State(double* memory, int d)
{
    /// <summary>log p</summary>
    public double LogDensity;

    /// <summary>log π − log p</summary>
    public double LogTilt;

    /// <summary>log |∂x/∂y| of the metric's <see cref="Decentering"/>.</summary>
    public double LogJacobian;

    public readonly Block<double> Point => new(memory, d);

    /// <summary>∇log p: always the target's, because that is what post-processing needs.</summary>
    public readonly Block<double> Score => new(memory + Simd.Pad(d), d);

    /// <summary>∇log π along each axis of the preconditioner.</summary>
    public readonly Block<double> Drift => new(memory + (2 * Simd.Pad(d)), d);

    public readonly Visit Visit => new(memory, Score.Pointer, 1, LogDensity, LogTilt);

    public static int Length(int d) => 3 * Simd.Pad(d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void CopyTo(ref State other)
    {
        new Span<double>(memory, Length(d)).CopyTo(new(other.Point.Pointer, Length(d)));
        (other.LogDensity, other.LogTilt, other.LogJacobian) = (LogDensity, LogTilt, LogJacobian);
    }
}

/// <summary>What a trace records of a state, which may lie in a lane.</summary>
internal readonly unsafe struct Visit(double* point, double* score, nint stride, double logDensity, double logTilt)
{
    public double LogDensity => logDensity;

    public double LogTilt => logTilt;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(double* points, double* scores, int d)
    {
        if (stride == 1 && d > Simd.MostLanes)
        {
            new Span<double>(point, d).CopyTo(new(points, d));
            new Span<double>(score, d).CopyTo(new(scores, d));
            return;
        }

        for (nint k = 0, i = 0; k < d; k++, i += stride)
        {
            (points[k], scores[k]) = (point[i], score[i]);
        }
    }
}
