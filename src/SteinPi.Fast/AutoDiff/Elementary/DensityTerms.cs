using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>b − a²/2.</summary>
internal readonly struct NormalTerm : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => b - (0.5 * a * a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: -a, b: 1, aa: -1);

    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) => graph.Add(b, graph.Multiply(-0.5, graph.Multiply(a, a)));
}

/// <summary>a·log b, with 0·log 0 = 0.</summary>
internal readonly struct TimesLog : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double>
    {
        memo = SimdMath.Log(b);
        return V.IfEqual(V.Abs(a) + V.Abs(b), 0, 0, a * memo);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V r = 1 / b;
        V slope = V.IfEqual(a, 0, 0, a * r);
        return new(a: memo, b: slope, ab: r, bb: V.IfEqual(a, 0, 0, -slope * r));
    }

    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) =>
        a.IsConstant && a.Factor != 0 ? graph.Multiply(a, graph.Apply<Logarithm>(b)) : null;
}

/// <summary>The log probability of the outcome b, 0 or 1, at log odds a. The memo is the probability of the rarer outcome.</summary>
internal readonly struct LogitOutcome : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double>
    {
        V value = -LogAddExp.Value(V.IfEqual(b, 0, a, -a), 0, ref memo);
        return V.IfEqual(b * b, b, value, double.NegativeInfinity);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: V.IfLess(a, 0, b - memo, b - 1 + memo), aa: memo * (memo - 1));
}

/// <summary>log a!, or +∞ unless a is a count. Counts are discrete, so there is no slope.</summary>
internal readonly unsafe struct LogFactorial : IFunction
{
    public static bool IsFlat => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => SimdMath.Map(&Special.LogFactorial, a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => default;
}

/// <summary>a where b ≥ 0, and −∞ with no slope elsewhere.</summary>
internal readonly struct WhereNonNegative : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => V.IfEqual(b, V.Abs(b), a, double.NegativeInfinity);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: V.IfEqual(b, V.Abs(b), 1, 0));

    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) => b is { IsConstant: true, Factor: >= 0 } ? a : null;
}
