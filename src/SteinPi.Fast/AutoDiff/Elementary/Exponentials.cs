using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>eᵃ.</summary>
internal readonly struct Exponential : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Exp(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: value, aa: value);
}

/// <summary>eᵃ − 1.</summary>
internal readonly unsafe struct ExponentialMinusOne : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T>
    {
        memo = T.Exp(a);
        return T.Map(&Special.Expm1, a);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: memo, aa: memo);
}

/// <summary>log a.</summary>
internal readonly struct Logarithm : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Log(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T r = 1 / a;
        return new(a: r, aa: -r * r);
    }
}

/// <summary>log(1 + a).</summary>
internal readonly struct LogarithmOfOnePlus : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T>
    {
        // The correction restores what rounding 1 + a lost.
        T sum = 1 + a;
        T correction = (a - (sum - 1)) / sum;
        return T.Log(sum) + T.IfEqual(correction, correction, correction, 0);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T r = 1 / (1 + a);
        return new(a: r, aa: -r * r);
    }
}

/// <summary>1 / (1 + e⁻ᵃ). The memo is the smaller of that and its complement, which keeps both tails accurate.</summary>
internal readonly struct Logistic : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T>
    {
        T tail = T.Exp(-T.Abs(a));
        T larger = 1 / (1 + tail);
        memo = tail * larger;
        return T.IfLess(a, 0, memo, larger);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T slope = memo * (1 - memo);
        return new(a: slope, aa: slope * (1 - value - value));
    }
}

/// <summary>log(eᵃ + eᵇ). The memo is the share of the smaller term, so no derivative divides two underflowed numbers.</summary>
internal readonly struct LogAddExp : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T>
    {
        T tail = T.Exp(T.IfEqual(a, b, 0, -T.Abs(a - b)));
        T sum = 1 + tail;
        T larger = 1 / sum;
        memo = tail * larger;
        return T.IfLess(a, b, b, a) + (T.Log(sum) + ((tail - (sum - 1)) * larger));
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T rest = 1 - memo;
        T curvature = memo * rest;
        return new(a: T.IfLess(a, b, memo, rest), b: T.IfLess(a, b, rest, memo), aa: curvature, ab: -curvature, bb: curvature);
    }
}

/// <summary>log(eᵃ − eᵇ), for a ≥ b.</summary>
internal readonly unsafe struct LogSubtractExp : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.IfEqual(b, double.NegativeInfinity, a, a + T.Map(&Special.Log1mExp, b - a));

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T odds = 1 / T.Map(&Special.Expm1, a - b);
        T curvature = odds * (1 + odds);
        return new(a: 1 + odds, b: -odds, aa: -curvature, ab: curvature, bb: -curvature);
    }
}
