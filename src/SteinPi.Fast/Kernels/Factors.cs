using System.Runtime.CompilerServices;

namespace SteinPi.Kernels;

/// <summary>
/// Some points, as one side of the matrix products that give their kernel. With a = √λ·u and s the score, the factors are u, s and
/// a + s; then a, unless the metric is isotropic; then KGM's t. Each lies in strips of points, coordinate after coordinate.
/// </summary>
/// <param name="start">Room for <see cref="Length"/> values.</param>
/// <param name="capacity">The most points: a multiple of the height.</param>
/// <param name="height">The points in a strip. One strip of them all is a column-major matrix.</param>
/// <param name="dimension">The coordinates in a factor.</param>
internal readonly unsafe struct Factors(double* start, int capacity, int height, int dimension)
{
    public const int Position = 0;
    public const int Score = 1;
    public const int Sum = 2;
    public const int Pull = 3;

    private const int Terms = 6;

    public int Height => height;

    /// <summary>½ + |u|², each point's share of q.</summary>
    public double* Norms => start;

    /// <summary>a·s, and half of what is constant in the cross term.</summary>
    public double* Crosses => start + capacity;

    /// <summary>|a|²</summary>
    public double* Curvatures => start + 2 * capacity;

    /// <inheritdoc cref="TileLayout.Scale"/>
    public double* Scales => start + 3 * capacity;

    /// <inheritdoc cref="TileLayout.LinearScale"/>
    public double* LinearScales => start + 4 * capacity;

    /// <inheritdoc cref="TileLayout.LinearOffset"/>
    public double* LinearOffsets => start + 5 * capacity;

    /// <summary>The distance from one factor to the next.</summary>
    public nint Pitch => (nint)capacity * dimension;

    public static int CountFor(in PointSet points) => (points.Frame.IsIsotropic ? 3 : 4) + (points.Layout.Form == PairForm.Kgm ? 1 : 0);

    public static int Length(in PointSet points, int capacity) => (Terms + CountFor(points) * points.Frame.Dimension) * capacity;

    /// <summary>The first coordinate of a point's first factor. Its others follow a <see cref="Height"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* At(int point) => start + Terms * capacity + point * dimension - point % height * (dimension - 1);
}
