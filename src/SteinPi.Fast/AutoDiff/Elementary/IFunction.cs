using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>A function f(a, b) with its first and second derivatives. A function of one argument ignores b.</summary>
internal interface IFunction
{
    /// <summary>Whether the second derivatives are all zero.</summary>
    static virtual bool IsLinear => false;

    /// <summary>Whether <see cref="Value"/> sets its memo.</summary>
    static virtual bool HasMemo => false;

    /// <summary>f(a, b). The memo carries a costly by-product over to <see cref="Differentiate"/>.</summary>
    static abstract T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T>;

    static abstract Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>;
}

/// <summary>∂f/∂a, ∂f/∂b and the three second derivatives. Those left out are zero.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Partials<T>(T a = default, T b = default, T aa = default, T ab = default, T bb = default)
    where T : struct
{
    public readonly T A = a, B = b, AA = aa, AB = ab, BB = bb;
}
