using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>sin a.</summary>
internal readonly struct Sine : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => Special.Sin(a, quarters: 0);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: Special.Sin(a, quarters: 1), aa: -value);
}

/// <summary>cos a.</summary>
internal readonly struct Cosine : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => Special.Sin(a, quarters: 1);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: -Special.Sin(a, quarters: 0), aa: -value);
}

/// <summary>arctan a.</summary>
internal readonly unsafe struct Arctangent : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => SimdMath.Map(&Math.Atan, a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V slope = 1 / (1 + (a * a));
        return new(a: slope, aa: -2 * a * slope * slope);
    }
}

/// <summary>tanh a. The memo is its slope, which stays accurate where the value has rounded to ±1.</summary>
internal readonly struct HyperbolicTangent : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double>
    {
        V exponent = -2 * V.Abs(a), tail = SimdMath.Exp(exponent), r = 1 / (1 + tail);
        memo = 4 * tail * r * r;
        return V.Abs(SimdMath.Expm1(exponent, tail) * r) | (a & -0.0);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: memo, aa: -2 * value * memo);
}

/// <summary>log Γ(a), for a &gt; 0.</summary>
internal readonly struct LogGammaFunction : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => Special.LogGamma(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: Special.Digamma(a), aa: Special.Trigamma(a));
}

/// <summary>log Γ(a + b) − log Γ(a), for a &gt; 0. b is a count or another constant, so it has no slope.</summary>
internal readonly struct LogRisingFactorial : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => Special.LogRising(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: Special.LogRisingSlope(a, b), aa: Special.LogRisingCurvature(a, b));
}

/// <summary>log Φ(a), where Φ is the standard normal distribution function.</summary>
internal readonly struct LogNormalIntegral : IFunction
{
    private const double FarLeft = -25;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => Special.LogNormalCdf(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V hazard = SimdMath.Exp((-0.5 * a * a) - Special.LogSqrtTwoPi - value);

        // Far to the left, both that exponent and hazard + a are lost in rounding, but Laplace's continued fraction needs 5 steps.
        V r = -1 / a, u = r * r;
        V excess = r * (1 + (u * (12 + (15 * u)))) / (1 + (u * (14 + (33 * u))));
        hazard = V.IfLess(a, FarLeft, excess - a, hazard);
        return new(a: hazard, aa: -hazard * V.IfLess(a, FarLeft, excess, a + hazard));
    }
}
