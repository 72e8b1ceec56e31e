using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>a + b.</summary>
internal readonly struct Add : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => a + b;

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: 1, b: 1);

    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) => graph.Add(a, b);
}

/// <summary>a − b.</summary>
internal readonly struct Subtract : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => a - b;

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: 1, b: -1);

    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) => graph.Add(a, graph.Multiply(-1, b));
}

/// <summary>a·b.</summary>
internal readonly struct Multiply : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => a * b;

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: b, b: a, ab: 1);

    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) => graph.Multiply(a, b);
}

/// <summary>a / b.</summary>
internal readonly struct Divide : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => a / b;

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V r = 1 / b;
        return new(a: r, b: -value * r, ab: -r * r, bb: 2 * value * r * r);
    }

    // Many quotients have one denominator.
    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) =>
        b.IsConstant && !double.IsNormal(1 / b.Factor) ? null : graph.Multiply(a, graph.Apply<Reciprocal>(b));
}

/// <summary>1 / a.</summary>
internal readonly struct Reciprocal : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => 1 / a;

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: -value * value, aa: 2 * value * value * value);

    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) =>
        graph.ArgumentOf(Kernel<Exponential>.Instance, a) is { } exponent
            ? graph.Apply<Exponential>(graph.Multiply(-1, exponent))
            : (Symbol?)null;
}

/// <summary>a².</summary>
internal readonly struct Square : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => a * a;

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: a + a, aa: 2);

    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) => graph.Multiply(a, a);
}

/// <summary>√a.</summary>
internal readonly struct SquareRoot : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => V.Sqrt(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        V slope = 0.5 / value;
        return new(a: slope, aa: -2 * slope * slope * slope);
    }
}

/// <summary>aᵇ.</summary>
internal readonly struct Power : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => Special.Pow(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>
    {
        // The zero weights keep the derivatives of a⁰, a¹ and 0ᵇ finite at a = 0.
        V log = V.IfEqual(value, 0, 0, SimdMath.Log(a)), lower = Lower(value, a, b - 1);
        V aa = SimdMath.Weigh(b * (b - 1), Lower(lower, a, b - 2));
        return new(a: SimdMath.Weigh(b, lower), b: value * log, aa, ab: lower * (1 + (b * log)), bb: value * log * log);
    }

    public static Symbol? Expand(Graph graph, Symbol a, Symbol b) =>
        a is { IsConstant: true, Factor: > 0 and < double.PositiveInfinity }
            ? graph.Apply<Exponential>(graph.Multiply(Math.Log(a.Factor), b))
        : !b.IsConstant ? null
        : b.Factor switch
        {
            1 => a,
            2 => graph.Multiply(a, a),
            3 => graph.Multiply(a, graph.Multiply(a, a)),
            _ => null,
        };

    /// <summary>The next lower power: a quotient, unless the higher one has lost its digits.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Lower<V>(V higher, V a, V exponent)
        where V : struct, ISimd<V, double>
    {
        V range = V.Abs(higher) + (1 / V.Abs(higher));
        return SimdMath.AllAtMost(range, 1e300) ? higher / a : V.IfLess(1e300, range, Special.Pow(a, exponent), higher / a);
    }
}

/// <summary>|a|, with slope 0 at 0.</summary>
internal readonly struct Absolute : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => V.Abs(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: V.IfLess(a, 0, -1, V.IfLess(0, a, 1, 0)));
}

/// <summary>The larger of a and b, or NaN if either is.</summary>
internal readonly struct Maximum : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => V.IfLess(a, b, b, V.IfEqual(b, b, a, b));

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: V.IfLess(a, b, 0, 1), b: V.IfLess(a, b, 1, 0));
}
