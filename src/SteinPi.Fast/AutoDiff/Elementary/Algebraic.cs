using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>a + b.</summary>
internal readonly struct Add : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => a + b;

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: 1, b: 1);
}

/// <summary>a − b.</summary>
internal readonly struct Subtract : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => a - b;

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: 1, b: -1);
}

/// <summary>a·b.</summary>
internal readonly struct Multiply : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => a * b;

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: b, b: a, ab: 1);
}

/// <summary>a / b.</summary>
internal readonly struct Divide : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => a / b;

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T r = 1 / b;
        return new(a: r, b: -value * r, ab: -r * r, bb: 2 * value * r * r);
    }
}

/// <summary>a².</summary>
internal readonly struct Square : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => a * a;

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: a + a, aa: 2);
}

/// <summary>√a.</summary>
internal readonly struct SquareRoot : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Sqrt(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T slope = 0.5 / value;
        return new(a: slope, aa: -2 * slope * slope * slope);
    }
}

/// <summary>aᵇ.</summary>
internal readonly unsafe struct Power : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Map(&Math.Pow, a, b);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        // The zero weights keep the derivatives of a⁰, a¹ and 0ᵇ finite at a = 0.
        T log = T.IfEqual(value, 0, 0, T.Log(a));
        T lower = T.Map(&Math.Pow, a, b - 1);
        T falling = b * (b - 1);
        T aa = T.IfEqual(falling, 0, 0, falling * T.Map(&Math.Pow, a, b - 2));
        return new(a: T.IfEqual(b, 0, 0, b * lower), b: value * log, aa, ab: lower * (1 + (b * log)), bb: value * log * log);
    }
}

/// <summary>|a|, with slope 0 at 0.</summary>
internal readonly struct Absolute : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Abs(a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: T.IfLess(a, 0, -1, T.IfLess(0, a, 1, 0)));
}

/// <summary>The larger of a and b, or NaN if either is.</summary>
internal readonly struct Maximum : IFunction
{
    public static bool IsLinear => true;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.IfLess(a, b, b, T.IfEqual(b, b, a, b));

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: T.IfLess(a, b, 0, 1), b: T.IfLess(a, b, 1, 0));
}
