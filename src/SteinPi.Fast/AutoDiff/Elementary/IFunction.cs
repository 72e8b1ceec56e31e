using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>A function f(a, b) with its first and second derivatives. A function of one argument ignores b.</summary>
internal interface IFunction
{
    /// <summary>Whether the second derivatives are all zero.</summary>
    static virtual bool IsLinear => false;

    /// <summary>Whether no derivative passes through it at all.</summary>
    static virtual bool IsFlat => false;

    /// <summary>Whether <see cref="Value"/> sets its memo.</summary>
    static virtual bool HasMemo => false;

    /// <summary>f(a, b). The memo carries a costly by-product over to <see cref="Differentiate"/>.</summary>
    static abstract V Value<V>(V a, V b, ref V memo)
        where V : struct, ISimd<V, double>;

    static abstract Partials<V> Differentiate<V>(V a, V b, V value, V memo)
        where V : struct, ISimd<V, double>;

    /// <summary>The function in a graph's own sums and products, where those can express it. Null makes it a call.</summary>
    static virtual Symbol? Expand(Graph graph, Symbol a, Symbol b) => null;
}

/// <summary>∂f/∂a, ∂f/∂b and the three second derivatives. Those left out are zero.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Partials<V>(V a = default, V b = default, V aa = default, V ab = default, V bb = default)
    where V : struct
{
    public readonly V A = a, B = b, AA = aa, AB = ab, BB = bb;
}
