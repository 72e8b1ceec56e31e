using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>b − a²/2.</summary>
internal readonly struct Gaussian : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => b - (0.5 * a * a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: -a, b: 1, aa: -1);
}

/// <summary>a·log b, with 0·log 0 = 0.</summary>
internal readonly struct TimesLog : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T>
    {
        memo = T.Log(b);
        return T.IfEqual(T.Abs(a) + T.Abs(b), 0, 0, a * memo);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T r = 1 / b;
        T slope = T.IfEqual(a, 0, 0, a * r);
        return new(a: memo, b: slope, ab: r, bb: T.IfEqual(a, 0, 0, -slope * r));
    }
}

/// <summary>The log probability of the outcome b, 0 or 1, at log odds a. The memo is the probability of the rarer outcome.</summary>
internal readonly struct LogitOutcome : IFunction
{
    public static bool HasMemo => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T>
    {
        T value = -LogAddExp.Value(T.IfEqual(b, 0, a, -a), 0, ref memo);
        return T.IfEqual(b * b, b, value, double.NegativeInfinity);
    }

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: T.IfLess(a, 0, b - memo, b - 1 + memo), aa: memo * (memo - 1));
}

/// <summary>log a!, or +∞ unless a is a count. Counts are discrete, so there is no slope.</summary>
internal readonly unsafe struct LogFactorial : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Map(&Special.LogFactorial, a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => default;
}

/// <summary>a where b ≥ 0, and −∞ elsewhere.</summary>
internal readonly struct WhereNonNegative : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.IfEqual(b, T.Abs(b), a, double.NegativeInfinity);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: 1);
}
