using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Numerics;

/// <summary>Functions of each lane of a vector.</summary>
/// <remarks>
/// The runtime's Exp and Log are calls that spill every register, and the last bit of a lane's Exp there depends on the other lanes.
/// These inline, have no branches, and are good to about an ulp.
/// </remarks>
internal static unsafe class SimdMath
{
    // log 2 in two parts, of which the first has few enough bits to multiply an exponent exactly.
    private const double Log2High = 372130558.0 / (1 << 29), Log2Low = 1.8206359985041462e-09;

    // Adding 1.5·2⁵² rounds a number to an integer, and leaves that integer in the low bits.
    private const double Rounder = 6755399441055744;

    /// <summary>eᵃ = 2ᵏ·eʳ with |r| ≤ log √2, by Taylor's series.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Exp<V>(V a)
        where V : struct, ISimd<V, double>
    {
        if (typeof(V) == typeof(Simd64))
        {
            return Math.Exp(V.Sum(a));
        }

        // On x86 these return their second operand if either is NaN, and on Arm they return NaN.
        V x = Vector128.IsHardwareAccelerated ? V.Max(-750, V.Min(750, a)) : V.IfLess(a, -750, -750, V.IfLess(750, a, 750, a));
        V rounded = V.MultiplyAdd(x, 1.4426950408889634, Rounder), k = rounded - Rounder;
        V r = V.MultiplyAdd(k, -Log2Low, V.MultiplyAdd(k, -Log2High, x));
        return Scale(1 + ExpSeries(r), k, rounded);
    }

    /// <summary>eᵃ − 1, which keeps its digits near 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Expm1<V>(V a, V exp)
        where V : struct, ISimd<V, double> => V.IfLess(V.Abs(a), 0.35, ExpSeries(a), exp - 1);

    /// <summary>log a = k·log 2 + log m with m in [√½, √2), and log m = 2·artanh s with s = (m − 1) / (m + 1).</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log<V>(V a)
        where V : struct, ISimd<V, double>
    {
        if (typeof(V) == typeof(Simd64))
        {
            return Math.Log(V.Sum(a));
        }

        const double SmallestNormal = 2.2250738585072014e-308;
        V log = LogOfNormal(V.IfLess(a, SmallestNormal, a * (1L << 54), a), V.IfLess(a, SmallestNormal, 54, 0));
        return V.IfLess(0, a, V.IfLess(a, double.PositiveInfinity, log, a), V.IfEqual(a, 0, double.NegativeInfinity, double.NaN));
    }

    /// <summary>log(a / 2^shift), for a positive, finite a that is not subnormal.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V LogOfNormal<V>(V a, V shift = default)
        where V : struct, ISimd<V, double>
    {
        const long One = 1023L << 52, SqrtHalf = 0x3FE6A09E667F3BCD, Mantissa = (1L << 52) - 1;
        V bits = V.AddBits(a, FromBits<V>(One - SqrtHalf));
        V k = ((bits >>> 52) | Rounder) - (shift + (Rounder + 1023));
        V f = V.AddBits(bits & FromBits<V>(Mantissa), FromBits<V>(SqrtHalf)) - 1;

        V s = f / (f + 2), z = s * s, series = ArtanhSeries(z);

        // 2s = f − s·f, which keeps the rounding of s out of the leading term.
        return V.MultiplyAdd(k, Log2High, f + V.MultiplyAdd(s, V.MultiplyAdd(series, z, -f), k * Log2Low));
    }

    /// <summary>log(1 + a). The correction restores what rounding 1 + a lost.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log1p<V>(V a)
        where V : struct, ISimd<V, double>
    {
        V sum = 1 + a, correction = (a - (sum - 1)) / sum;
        return Log(sum) + V.IfEqual(correction, correction, correction, 0);
    }

    /// <summary>log(1 + a) for a from 0 to 1, which needs no exponent and has no special case. 1/(1 + a) shares its division.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log1pOfFraction<V>(V a, out V inverse)
        where V : struct, ISimd<V, double>
    {
        V halved = V.IfLess(0.4142135623730951, a, 1, 0), below = a + 2 + halved, shared = 1 / ((1 + a) * below);
        V s = (a - halved) * (1 + a) * shared, z = s * s;
        inverse = below * shared;
        return V.MultiplyAdd(halved, Log2High + Log2Low, V.MultiplyAdd(s * z, ArtanhSeries(z), s + s));
    }

    /// <summary>sin(a + quarters·π/2), for |a| up to 10⁶, by Taylor's series about the nearest quarter turn.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Sin<V>(V a, int quarters)
        where V : struct, ISimd<V, double>
    {
        // π/2 in three parts, of which the first two have few enough bits to multiply k exactly.
        V rounded = V.MultiplyAdd(a, 2 / Math.PI, Rounder), k = rounded - Rounder;
        V r = V.MultiplyAdd(k, -6.077100506303966e-11, V.MultiplyAdd(k, -1.5707963267341256, a));
        r = V.MultiplyAdd(k, -2.0222662487959506e-21, r);
        V z = r * r, turns = rounded + quarters;
        V odd = Horner(z, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, Horner(
            z, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000, 0));
        V even = Horner(z, -0.5, 1.0 / 24, -1.0 / 720, 1.0 / 40320, Horner(
            z, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000, 0));
        return V.IfLess((turns << 63) | 1.0, 0, V.MultiplyAdd(even, z, 1), V.MultiplyAdd(odd * z, r, r)) ^ (turns >>> 1 << 63);
    }

    /// <summary>c0 + c1·z + c2·z² + c3·z³ + rest·z⁴</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Horner<V>(V z, double c0, double c1, double c2, double c3, V rest)
        where V : struct, ISimd<V, double> =>
        V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(rest, z, c3), z, c2), z, c1), z, c0);

    /// <summary>a·b, but 0 where either is 0, even if the other is infinite or NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Weigh<V>(V a, V b)
        where V : struct, ISimd<V, double> => V.IfEqual(a, default, default, V.IfEqual(b, default, default, a * b));

    /// <summary>Whether a ≤ b in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool AllAtMost<V>(V a, V b)
        where V : struct, ISimd<V, double> => V.LessOrEqualMask(a, b) == (1UL << V.Count) - 1;

    [MethodImpl(AggressiveInlining)]
    public static void AddTo<V>(V a, double* destination)
        where V : struct, ISimd<V, double> => V.Store(V.Load(destination) + a, destination);

    /// <summary>The same bits in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V FromBits<V>(long bits)
        where V : struct, ISimd<V, double> => BitConverter.Int64BitsToDouble(bits);

    /// <summary>The first lanes of a, and a filler in the rest.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Head<V>(V a, int count, double filler)
        where V : struct, ISimd<V, double> => V.IfLess(V.Indices, count, a, filler);

    /// <summary>Applies a function that has no vector form to each lane.</summary>
    public static V Map<V>(delegate*<double, double> function, V a)
        where V : struct, ISimd<V, double>
    {
        double* lanes = (double*)Unsafe.AsPointer(ref a);
        for (int i = 0; i < V.Count; i++)
        {
            lanes[i] = function(lanes[i]);
        }

        return a;
    }

    /// <summary>The same, for a function of two arguments.</summary>
    public static V Map<V>(delegate*<double, double, double> function, V a, V b)
        where V : struct, ISimd<V, double>
    {
        double* lanes = (double*)Unsafe.AsPointer(ref a), others = (double*)Unsafe.AsPointer(ref b);
        for (int i = 0; i < V.Count; i++)
        {
            lanes[i] = function(lanes[i], others[i]);
        }

        return a;
    }

    /// <summary>(2·artanh s − 2s)/s³, from z = s², for |s| up to 0.172.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V ArtanhSeries<V>(V z)
        where V : struct, ISimd<V, double>
    {
        V z2 = z * z, z4 = z2 * z2;
        V low = V.MultiplyAdd(V.MultiplyAdd(z, 2.0 / 9, 2.0 / 7), z2, V.MultiplyAdd(z, 2.0 / 5, 2.0 / 3));
        V middle = V.MultiplyAdd(V.MultiplyAdd(z, 2.0 / 17, 2.0 / 15), z2, V.MultiplyAdd(z, 2.0 / 13, 2.0 / 11));
        return V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(z, 2.0 / 21, 2.0 / 19), z4, middle), z4, low);
    }

    /// <summary>eʳ − 1, for |r| up to about log √2.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V ExpSeries<V>(V r)
        where V : struct, ISimd<V, double>
    {
        V r2 = r * r, r4 = r2 * r2;
        V low = V.MultiplyAdd(V.MultiplyAdd(r, 1.0 / 120, 1.0 / 24), r2, V.MultiplyAdd(r, 1.0 / 6, 0.5));
        V middle = V.MultiplyAdd(V.MultiplyAdd(r, 1.0 / 362880, 1.0 / 40320), r2, V.MultiplyAdd(r, 1.0 / 5040, 1.0 / 720));
        V high = V.MultiplyAdd(V.MultiplyAdd(r, 1.0 / 6227020800, 1.0 / 479001600), r2, V.MultiplyAdd(r, 1.0 / 39916800, 1.0 / 3628800));
        return V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(high, r4, middle), r4, low), r2, r);
    }

    /// <summary>a·2ᵏ, where <paramref name="rounded"/> holds k in its low bits.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Scale<V>(V a, V k, V rounded)
        where V : struct, ISimd<V, double>
    {
        if (typeof(V) == typeof(Simd512<double>) && Avx512F.IsSupported)
        {
            return Unsafe.BitCast<Vector512<double>, V>(
                Avx512F.Scale(Unsafe.BitCast<V, Vector512<double>>(a), Unsafe.BitCast<V, Vector512<double>>(k)));
        }

        // 2ᵏ comes in two halves, so that overflow and gradual underflow happen of themselves.
        V biased = V.AddBits(rounded, FromBits<V>(2 * 1023)), half = biased >>> 1;
        return a * (half << 52) * (V.AddBits(half, biased & FromBits<V>(1)) << 52);
    }
}
