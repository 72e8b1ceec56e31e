using System.Runtime.CompilerServices;

namespace SteinPi.Targets;

/// <summary>A vector for each of several points: either a row each, or a lane each.</summary>
internal readonly unsafe struct Batch(double* start, nint pointStride, nint stride)
{
    public double* Start => start;

    /// <summary>From one coordinate to the next.</summary>
    public nint Stride => stride;

    public bool IsInLanes => pointStride == 1;

    public ref double this[nint point, nint k]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref start[(point * pointStride) + (k * stride)];
    }

    public static Batch Rows(double* start, int length) => new(start, length, 1);

    public static Batch Lanes(double* start, int lanes) => new(start, 1, lanes);

    /// <summary>The points from one on.</summary>
    public Batch From(nint point) => new(start + (point * pointStride), pointStride, stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(nint point, Span<double> vector)
    {
        for (int k = 0; k < vector.Length; k++)
        {
            vector[k] = this[point, k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(nint point, ReadOnlySpan<double> vector)
    {
        for (int k = 0; k < vector.Length; k++)
        {
            this[point, k] = vector[k];
        }
    }
}
