using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static SteinPi.Numerics.SimdMath;

namespace SteinPi.AutoDiff;

// log Γ and its derivatives, by Stirling's series. A small x is first moved up by 12 steps, which pair off: with u = x·(x + 11),
// x·(x + 1)·…·(x + 11) = u·(u + 10)·(u + 18)·(u + 24)·(u + 28)·(u + 30).
internal static partial class Special
{
    /// <summary>From here on, the series are exact to rounding.</summary>
    public const double Asymptotic = 12;

    private static readonly double[] s_logFactorials = TabulateLogFactorials(256);

    public static double LogFactorial(double count) =>
        !(count >= 0 && double.IsInteger(count)) ? double.PositiveInfinity
        : count < s_logFactorials.Length ? s_logFactorials[(int)count]
        : LogGamma(count + 1);

    public static double LogGamma(double x) => LogGamma<Simd64>(x).Value;

    /// <summary>log Γ(x), or NaN for a negative x.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static V LogGamma<V>(V x)
        where V : struct, ISimd<V, double>
    {
        V u = x * (x + 11), y = V.IfLess(x, Asymptotic, x + Asymptotic, x);
        V value = ((y - 0.5) * Log(y)) - y + LogSqrtTwoPi + LogGammaSeries(1 / y);
        if (AllAtMost<V>(Asymptotic, x))
        {
            return value;
        }

        value -= Log(V.IfLess(x, Asymptotic, u * (u + 10) * ((u + 18) * (u + 24)) * ((u + 28) * (u + 30)), 1));
        return V.IfLess(x, 0, double.NaN, V.IfEqual(V.Abs(x - 1.5), 0.5, 0, value));
    }

    [MethodImpl(AggressiveInlining)]
    public static V Digamma<V>(V x)
        where V : struct, ISimd<V, double>
    {
        V u = x * (x + 11), y = V.IfLess(x, Asymptotic, x + Asymptotic, x), r = 1 / y;
        V a = u * (u + 10), b = (u + 18) * (u + 24), c = (u + 28) * (u + 30);
        V steps = (x + x + 11) * 2 * (((u + 5) * b * c) + (a * (((u + 21) * c) + ((u + 29) * b)))) / (a * b * c);
        return V.IfLess(0, x, Log(y) - (0.5 * r) - DigammaSeries(r) - V.IfLess(x, Asymptotic, steps, 0), double.NaN);
    }

    [MethodImpl(AggressiveInlining)]
    public static V Trigamma<V>(V x)
        where V : struct, ISimd<V, double>
    {
        V u = x * (x + 11), r = 1 / V.IfLess(x, Asymptotic, x + Asymptotic, x), width = (x + x + 11) * (x + x + 11);
        V steps = Pair(u, width) + Pair(u + 10, width) + Pair(u + 18, width) + Pair(u + 24, width) + Pair(u + 28, width)
            + Pair(u + 30, width);
        return V.IfLess(0, x, (r * (1 + (0.5 * r) + TrigammaSeries(r))) + V.IfLess(x, Asymptotic, steps, 0), double.NaN);
    }

    /// <summary>log Γ(a + n) − log Γ(a). For a large a, the leading terms of the two series cancel on paper, and not in rounding.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static V LogRising<V>(V a, V n)
        where V : struct, ISimd<V, double>
    {
        V far = ((a - 0.5) * SimdMath.Log1p(n / a)) + (n * (Log(a + n) - 1)) + (LogGammaSeries(1 / (a + n)) - LogGammaSeries(1 / a));
        V least = V.IfLess(n, 0, 0, a);
        return AllAtMost<V>(Asymptotic, least) ? far : V.IfLess(least, Asymptotic, LogGamma(a + n) - LogGamma(a), far);
    }

    /// <summary>The derivative of <see cref="LogRising"/> in a.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static V LogRisingSlope<V>(V a, V n)
        where V : struct, ISimd<V, double>
    {
        V r = 1 / a, s = 1 / (a + n), far = SimdMath.Log1p(n * r) + (0.5 * n * r * s) - (DigammaSeries(s) - DigammaSeries(r));
        return AllAtMost<V>(Asymptotic, a) ? far : V.IfLess(a, Asymptotic, Digamma(a + n) - Digamma(a), far);
    }

    /// <summary>The second derivative of <see cref="LogRising"/> in a.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static V LogRisingCurvature<V>(V a, V n)
        where V : struct, ISimd<V, double>
    {
        V r = 1 / a, s = 1 / (a + n), far = (-n * r * s * (1 + (0.5 * (r + s)))) + ((TrigammaSeries(s) * s) - (TrigammaSeries(r) * r));
        return AllAtMost<V>(Asymptotic, a) ? far : V.IfLess(a, Asymptotic, Trigamma(a + n) - Trigamma(a), far);
    }

    /// <summary>What log Γ(1/r) has beyond Stirling's formula.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V LogGammaSeries<V>(V r)
        where V : struct, ISimd<V, double> =>
        r * Series(r * r, 1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156);

    [MethodImpl(AggressiveInlining)]
    public static V DigammaSeries<V>(V r)
        where V : struct, ISimd<V, double> =>
        r * r * Series(r * r, 1.0 / 12, -1.0 / 120, 1.0 / 252, -1.0 / 240, 1.0 / 132, -691.0 / 32760, 1.0 / 12);

    [MethodImpl(AggressiveInlining)]
    public static V TrigammaSeries<V>(V r)
        where V : struct, ISimd<V, double> =>
        r * r * Series(r * r, 1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6);

    [MethodImpl(AggressiveInlining)]
    private static V Series<V>(V z, double c0, double c1, double c2, double c3, double c4, double c5, double c6)
        where V : struct, ISimd<V, double> => Horner(z, c0, c1, c2, c3, V.MultiplyAdd(V.MultiplyAdd(c6, z, c5), z, c4));

    /// <summary>1/p² + 1/q², from p·q and (p + q)².</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Pair<V>(V product, V squaredSum)
        where V : struct, ISimd<V, double> => (squaredSum - product - product) / (product * product);

    private static double[] TabulateLogFactorials(int count)
    {
        double[] table = new double[count];
        for (int k = 2; k < count; k++)
        {
            table[k] = k < Asymptotic ? table[k - 1] + Math.Log(k) : LogGamma(k + 1);
        }

        return table;
    }
}
