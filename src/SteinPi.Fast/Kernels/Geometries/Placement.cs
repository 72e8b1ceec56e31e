using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>A <see cref="FittedGeometry"/> in arena memory: c, the lower-triangular L, and A. The matrices are row-major.</summary>
/// <remarks>A compact one holds only the diagonals of L and A. Only a sampler makes one.</remarks>
internal readonly record struct Placement(Block<double> Center, Block<double> Scale, Block<double> Precision)
{
    public int Dimension => Center.Length;

    public bool IsCompact => Scale.Length < (long)Dimension * Dimension;

    public FittedGeometry ToGeometry() => IsCompact ? new(this) : new(Precision, Center, Scale);

    public Placement InFull(Arena arena) =>
        new(Center, LinearMap.InFull(arena, Scale, Dimension), LinearMap.InFull(arena, Precision, Dimension));
}
