using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>v and K·v, at every point.</summary>
internal readonly record struct Iterate(Block<double> Values, Block<double> Products)
{
    /// <summary>Takes room for one, and sets it to zero.</summary>
    public Iterate(Arena arena, int count)
        : this(arena.TakeZeroed<double>(count), arena.TakeZeroed<double>(count))
    {
    }

    public void CopyTo(Iterate other)
    {
        Values.Span.CopyTo(other.Values);
        Products.Span.CopyTo(other.Products);
    }

    public void AddScaled(double factor, Iterate other)
    {
        Vectors.AddScaled(factor, other.Values, Values);
        Vectors.AddScaled(factor, other.Products, Products);
    }
}
