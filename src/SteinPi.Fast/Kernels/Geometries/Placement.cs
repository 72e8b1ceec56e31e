using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>A <see cref="FittedGeometry"/> in arena memory: c, the lower-triangular L, and A. The matrices are row-major.</summary>
internal readonly record struct Placement(Block<double> Center, Block<double> Scale, Block<double> Precision)
{
    public int Dimension => Center.Length;

    public FittedGeometry ToGeometry() => new(Precision, Center, Scale);
}
