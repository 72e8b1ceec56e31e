using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>1 where a &lt; b, and 0 elsewhere.</summary>
internal readonly struct Less : IFunction
{
    public static bool IsFlat => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => V.IfLess(a, b, 1, 0);

    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => default;
}

/// <summary>1 where a ≤ b, and 0 elsewhere.</summary>
internal readonly struct AtMost : IFunction
{
    public static bool IsFlat => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => V.IfLess(a, b, 1, V.IfEqual(a, b, 1, 0));

    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => default;
}

/// <summary>a·b, but 0 where either is 0, whatever the other is.</summary>
internal readonly struct Gate : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => SimdMath.Weigh(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => new(a: b, b: a, ab: 1);
}

/// <summary>The larger of a and b, kept finite and with no slope: a shift or a scale that cancels from the result.</summary>
internal readonly struct Ceiling : IFunction
{
    public static bool IsFlat => true;

    [MethodImpl(AggressiveInlining)]
    public static V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double> => V.IfLess(a, b, V.IfLess(b, double.MaxValue, b, double.MaxValue), a);

    public static Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double> => default;
}
