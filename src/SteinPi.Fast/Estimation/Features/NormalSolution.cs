using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// The φ that solves φ′ − u·φ = 1{u ≤ c} − Φ(c). It is (1 − Φ(c))·Φ(u)/pdf(u) up to c, and Φ(c)·(1 − Φ(u))/pdf(u) beyond. Its
/// feature φ′ + φ·t jumps as the indicator does, and their difference Φ(c) − φ(u)·(u + t) has the indicator's mean: it is continuous
/// for any target, and constant for a normal one.
/// </summary>
internal readonly struct NormalSolution
{
    /// <summary>The farthest threshold. Out to here nothing overflows on the side where it is used.</summary>
    public const double Reach = 30;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NormalSolution(Arena arena, Axis axis)
    {
        int length = axis.Positions.Length * Vector<double>.Count;
        (Below, Above) = (arena.Take<double>(length), arena.Take<double>(length));
        Span<Vector<double>> below = Chunk.Lanes(Below), above = Chunk.Lanes(Above);
        for (int i = 0; i < below.Length; i++)
        {
            Vector<double> u = axis.Positions[i], size = Vector.Abs(u), bounded = Vector.Min(size, new(Reach)), gap = u + axis.Scores[i];
            Vector<double> outer = Probit.Mills(size), inner = Probit.SqrtTwoPi * Vector.Exp(0.5 * bounded * bounded) - outer;
            Vector<long> isNegative = Vector.LessThan(u, default);
            below[i] = gap * Vector.ConditionalSelect(isNegative, outer, inner);
            above[i] = gap * Vector.ConditionalSelect(isNegative, inner, outer);
        }
    }

    /// <summary>(u + t)·Φ(u)/pdf(u)</summary>
    public Block<double> Below { get; }

    /// <summary>(u + t)·(1 − Φ(u))/pdf(u)</summary>
    public Block<double> Above { get; }

    /// <summary>Writes the indicator of u ≤ c, and its continuous counterpart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Axis axis, Threshold threshold, Span<Vector<double>> indicator, Span<Vector<double>> continuous)
    {
        Span<Vector<double>> below = Chunk.Lanes(Below), above = Chunk.Lanes(Above);
        for (int i = 0; i < below.Length; i++)
        {
            Vector<long> isBelow = Vector.LessThanOrEqual(axis.Positions[i], new(threshold.At));
            indicator[i] = Vector.ConditionalSelect(isBelow, Vector<double>.One, default);
            continuous[i] = new Vector<double>(threshold.NormalMass)
                - Vector.ConditionalSelect(isBelow, threshold.NormalRest * below[i], threshold.NormalMass * above[i]);
        }
    }
}

/// <summary>A first guess at a quantile, at which the distribution function is then estimated well.</summary>
internal readonly record struct Threshold(double At)
{
    /// <summary>How fast the quantile grows with Φ⁻¹ of its probability, just below. A stray excursion can spoil one side alone.</summary>
    public double SlopeBelow { get; init; }

    public double SlopeAbove { get; init; }

    public double NormalMass { get; } = Probit.Cdf(At);

    public double NormalRest { get; } = Probit.Cdf(-At);
}
