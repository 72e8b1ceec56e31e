using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static SteinPi.Numerics.SimdMath;

namespace SteinPi.AutoDiff;

/// <summary>The special functions that <see cref="Math"/> lacks, for one number or for each lane of a vector.</summary>
internal static unsafe partial class Special
{
    public const double LogSqrtTwoPi = 0.91893853320467274178;
    public const double LogPi = 1.1447298858494001741;

    public static double Expm1(double x) => SimdMath.Expm1<Simd64>(x, Math.Exp(x)).Value;

    public static double Log1p(double x) => SimdMath.Log1p<Simd64>(x).Value;

    public static double Log1mExp(double x) => Log1mExp<Simd64>(x).Value;

    /// <summary>log(1 − eˣ), for x ≤ 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log1mExp<V>(V x)
        where V : struct, ISimd<V, double>
    {
        V exp = Exp(x), rest = 0 - SimdMath.Expm1(x, exp);
        return Log(rest) + V.IfLess(x, -0.7, (1 - rest - exp) / rest, 0);
    }

    /// <summary>aᵇ. A vector goes through its logarithm where it can, which costs about |b·log a| ulps.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static V Pow<V>(V a, V b)
        where V : struct, ISimd<V, double>
    {
        if (typeof(V) == typeof(Simd64))
        {
            return Math.Pow(V.Sum(a), V.Sum(b));
        }

        V power = V.IfEqual(b, 2, a * a, V.IfEqual(b, 1, a, Exp(b * Log(a))));
        return AllAtMost(power, power) ? power : V.IfEqual(power, power, power, Map(&Math.Pow, a, b));
    }

    /// <summary>sin(a + quarters·π/2), for 0 or 1 quarters.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Sin<V>(V a, int quarters)
        where V : struct, ISimd<V, double>
    {
        const double Largest = 1e6;
        if (typeof(V) == typeof(Simd64))
        {
            return quarters == 0 ? Math.Sin(V.Sum(a)) : Math.Cos(V.Sum(a));
        }

        V near = SimdMath.Sin(a, quarters);
        return AllAtMost(V.Abs(a), Largest) ? near
            : V.IfLess(Largest, V.Abs(a), quarters == 0 ? Map(&Math.Sin, a) : Map(&Math.Cos, a), near);
    }

    /// <summary>log Φ(x). The smaller tail is exp(−x²/2)·f(t)/(|x| + 5), where f is smooth in t = (|x| − 5)/(|x| + 5).</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static V LogNormalCdf<V>(V x)
        where V : struct, ISimd<V, double>
    {
        // The polynomial interpolates f at 24 Chebyshev points, and is off by at most 2·10⁻¹⁷.
        V inverse = 1 / (V.Abs(x) + 5), t = 1 - (10 * inverse), exponent = -0.5 * x * x;
        V f = Horner(t, 9.268659037027118e-09, 1.322102962781694e-09, -7.842796363635921e-10, -1.4191921893580604e-10, 0);
        f = Horner(t, 4.334561019475754e-07, 3.87533092243584e-08, -6.740161179772032e-08, -7.068045653980906e-09, f);
        f = Horner(t, 1.6680843519640492e-05, 3.979457180792049e-06, -2.768861633372941e-06, -3.337060350835977e-07, f);
        f = Horner(t, -0.0007978694284287862, 0.0005448989774454366, -5.9375585163440916e-05, -4.976236467507681e-05, f);
        f = Horner(t, 0.16502036617018967, -0.06911863870695671, 0.02079506680331947, -0.002993376760347635, f);
        V ratio = inverse * Horner(t, 0.769193049750063, -0.6653825028900568, 0.49530561596998063, -0.31353315667128584, f);
        V tail = Exp(exponent) * ratio, rest = 1 - tail;
        return Log(V.IfLess(x, 0, ratio, rest)) + V.IfLess(x, 0, exponent, (1 - rest - tail) / rest);
    }
}
