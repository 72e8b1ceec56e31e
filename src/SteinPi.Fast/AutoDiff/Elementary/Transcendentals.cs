using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>sin a.</summary>
internal readonly unsafe struct Sine : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Map(&Math.Sin, a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: T.Map(&Math.Cos, a), aa: -value);
}

/// <summary>cos a.</summary>
internal readonly unsafe struct Cosine : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Map(&Math.Cos, a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: -T.Map(&Math.Sin, a), aa: -value);
}

/// <summary>arctan a.</summary>
internal readonly unsafe struct Arctangent : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Map(&Math.Atan, a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T slope = 1 / (1 + (a * a));
        return new(a: slope, aa: -2 * a * slope * slope);
    }
}

/// <summary>tanh a.</summary>
internal readonly unsafe struct HyperbolicTangent : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Map(&Math.Tanh, a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T sech = 1 / T.Map(&Math.Cosh, a);
        return new(a: sech * sech, aa: -2 * value * sech * sech);
    }
}

/// <summary>log Γ(a), for a &gt; 0.</summary>
internal readonly unsafe struct LogGammaFunction : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Map(&Special.LogGamma, a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: T.Map(&Special.Digamma, a), aa: T.Map(&Special.Trigamma, a));
}

/// <summary>log Γ(a + b) − log Γ(a), for a &gt; 0. b is a count or another constant, so it has no slope.</summary>
internal readonly unsafe struct LogRisingFactorial : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Map(&Special.LogRising, a, b);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T> => new(a: T.Map(&Special.LogRisingSlope, a, b), aa: T.Map(&Special.LogRisingCurvature, a, b));
}

/// <summary>log Φ(a), where Φ is the standard normal distribution function.</summary>
internal readonly unsafe struct LogNormalIntegral : IFunction
{
    private const double FarLeft = -25;

    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(T a, T b, ref T memo)
        where T : struct, ILanes<T> => T.Map(&Special.LogNormalCdf, a);

    [MethodImpl(AggressiveInlining)]
    public static Partials<T> Differentiate<T>(T a, T b, T value, T memo)
        where T : struct, ILanes<T>
    {
        T hazard = T.Exp((-0.5 * a * a) - Special.LogSqrtTwoPi - value);

        // Far to the left, both that exponent and hazard + a are lost in rounding, but Laplace's continued fraction needs 5 steps.
        T r = -1 / a, u = r * r;
        T excess = r * (1 + (u * (12 + (15 * u)))) / (1 + (u * (14 + (33 * u))));
        hazard = T.IfLess(a, FarLeft, excess - a, hazard);
        return new(a: hazard, aa: -hazard * T.IfLess(a, FarLeft, excess, a + hazard));
    }
}
