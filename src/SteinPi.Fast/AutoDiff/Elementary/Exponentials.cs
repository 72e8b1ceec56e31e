using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>eᵃ.</summary>
internal readonly struct Exponential : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => SimdMath.Exp(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: value, aa: value);
}

/// <summary>eᵃ − 1.</summary>
internal readonly struct ExponentialMinusOne : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double>
    {
        memo = SimdMath.Exp(a);
        return SimdMath.Expm1(a, memo);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: memo, aa: memo);
}

/// <summary>log a.</summary>
internal readonly struct Logarithm : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => SimdMath.Log(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V r = 1 / a;
        return new(a: r, aa: -r * r);
    }

    // A scale is usually an exponential or a root already.
    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) => graph.ArgumentOf(Kernel<SquareRoot>.Instance, a) is { } square
        ? graph.Multiply(0.5, graph.Apply<Logarithm>(square))
        : graph.ArgumentOf(Kernel<Exponential>.Instance, a);
}

/// <summary>log(1 + a).</summary>
internal readonly struct LogarithmOfOnePlus : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => SimdMath.Log1p(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V r = 1 / (1 + a);
        return new(a: r, aa: -r * r);
    }
}

/// <summary>1 / (1 + e⁻ᵃ). The memo is the smaller of that and its complement, which keeps both tails accurate.</summary>
internal readonly struct Logistic : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double>
    {
        V tail = SimdMath.Exp(-V.Abs(a));
        V larger = 1 / (1 + tail);
        memo = tail * larger;
        return V.IfLess(a, 0, memo, larger);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V slope = memo * (1 - memo);
        return new(a: slope, aa: slope * (1 - value - value));
    }
}

/// <summary>log(eᵃ + eᵇ). The memo is the share of the smaller term, so no derivative divides two underflowed numbers.</summary>
internal readonly struct LogAddExp : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double>
    {
        V tail = SimdMath.Exp(V.IfEqual(a, b, 0, -V.Abs(a - b)));
        V log = SimdMath.Log1pOfFraction(tail, out V larger);
        memo = tail * larger;
        return V.IfLess(a, b, b, a) + log;
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V rest = 1 - memo;
        V curvature = memo * rest;
        return new(a: V.IfLess(a, b, memo, rest), b: V.IfLess(a, b, rest, memo), aa: curvature, ab: -curvature, bb: curvature);
    }
}

/// <summary>log(eᵃ − eᵇ), for a ≥ b.</summary>
internal readonly struct LogSubtractExp : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => V.IfEqual(b, double.NegativeInfinity, a, a + Special.Log1mExp(b - a));

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V odds = V.IfEqual(b, double.NegativeInfinity, 0, 1 / SimdMath.Expm1(a - b, SimdMath.Exp(a - b)));
        V curvature = odds * (1 + odds);
        return new(a: 1 + odds, b: -odds, aa: -curvature, ab: curvature, bb: -curvature);
    }
}
