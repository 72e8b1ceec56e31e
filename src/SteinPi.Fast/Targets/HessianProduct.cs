using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Targets;

/// <summary>∇²log p · v: the target's own where it has a finite one, else a forward difference of the score. One for each thread.</summary>
/// <param name="scratch">d values.</param>
/// <param name="target">The distribution.</param>
/// <param name="whitening">
/// A d × d matrix under which the target has about unit scale. It sets the length of the difference. Empty if each direction
/// is itself about one standard deviation long.
/// </param>
internal readonly struct HessianProduct(Block<double> scratch, Target target, Block<double> whitening = default)
{
    // Well above √ε: users' scores carry more rounding than one operation's, and points may lie many scales from zero.
    public const double StepLength = 1e-6;

    public HessianProduct(Arena arena, Target target, Block<double> whitening)
        : this(arena.Take<double>(target.Dimension), target, whitening)
    {
    }

    /// <summary>Returns whether the product is exact. A difference that leaves the target's support is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Multiply(ReadOnlySpan<double> point, ReadOnlySpan<double> score, ReadOnlySpan<double> direction, Span<double> product)
    {
        if (target.TryHessianVectorProduct(point, direction, product) && Vectors.IndexOfNonFinite(product) < 0)
        {
            return true;
        }

        double inverseStep = 1 / StepLength;
        if (!whitening.IsEmpty)
        {
            LinearMap.Apply(whitening, direction, product);
            inverseStep *= Math.Sqrt(Vectors.Dot(product, product));
        }

        if (inverseStep > 0)
        {
            point.CopyTo(scratch);
            Vectors.AddScaled(1 / inverseStep, direction, scratch);
            bool inside = double.IsFinite(target.LogDensity(scratch, product));
            Vectors.AddScaled(-1, score, product);
            Vectors.Scale(inside ? inverseStep : double.NaN, product);
        }

        return false;
    }
}
