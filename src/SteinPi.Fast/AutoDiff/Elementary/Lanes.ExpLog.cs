using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

// Vector.Exp and Vector.Log are calls that spill every register, and the last bit of a lane's Vector.Exp depends on the other lanes.
// These inline, have no branches, and are good to about an ulp.
internal readonly partial struct Lanes
{
    // log 2 in two parts, of which the first has few enough bits to multiply an exponent exactly.
    private const double Log2High = 372130558.0 / (1 << 29), Log2Low = 1.8206359985041462e-09;

    // Adding 1.5·2⁵² rounds a number to an integer, and leaves that integer in the low bits.
    private const double Rounder = 6755399441055744;

    /// <summary>eᵃ = 2ᵏ·eʳ with |r| ≤ log √2, by Taylor's series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes a)
    {
        Vector<double> x = IfLess(a, -750, -750, IfLess(750, a, 750, a))._value;
        Vector<double> rounded = Fma(x, 1.4426950408889634, Rounder), k = rounded - Vector.Create(Rounder);
        Vector<double> r = Fma(k, Vector.Create(-Log2Low), Fma(k, Vector.Create(-Log2High), x)), r2 = r * r, r4 = r2 * r2;
        Vector<double> low = Fma(Fma(r, 1.0 / 120, 1.0 / 24), r2, Fma(r, 1.0 / 6, 0.5));
        Vector<double> middle = Fma(Fma(r, 1.0 / 362880, 1.0 / 40320), r2, Fma(r, 1.0 / 5040, 1.0 / 720));
        Vector<double> high = Fma(Fma(r, 1.0 / 6227020800, 1.0 / 479001600), r2, Fma(r, 1.0 / 39916800, 1.0 / 3628800));
        Vector<double> series = Vector<double>.One + Fma(Fma(Fma(high, r4, middle), r4, low), r2, r);

        // 2ᵏ comes in two halves, so that overflow and gradual underflow happen of themselves.
        Vector<long> biased = Vector.AsVectorInt64(rounded) + Vector.Create(2 * 1023L), half = biased >>> 1;
        return new(series * Vector.AsVectorDouble(half << 52) * Vector.AsVectorDouble((biased - half) << 52));
    }

    /// <summary>log a = k·log 2 + log m with m in [√½, √2), and log m = 2·artanh s with s = (m − 1) / (m + 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log(Lanes a)
    {
        const double SmallestNormal = 2.2250738585072014e-308;
        const long One = 1023L << 52, SqrtHalf = 0x3FE6A09E667F3BCD, Mantissa = (1L << 52) - 1;
        Vector<long> bits = Vector.AsVectorInt64(IfLess(a, SmallestNormal, a * (1L << 54), a)._value) + Vector.Create(One - SqrtHalf);
        Vector<double> exponent = Vector.AsVectorDouble((bits >>> 52) | Vector.AsVectorInt64(Vector.Create(Rounder)));
        Vector<double> k = exponent - IfLess(a, SmallestNormal, Rounder + 1023 + 54, Rounder + 1023)._value;
        Vector<double> f = Vector.AsVectorDouble((bits & Vector.Create(Mantissa)) + Vector.Create(SqrtHalf)) - Vector<double>.One;

        Vector<double> s = f / (f + Vector.Create(2.0)), z = s * s, z2 = z * z, z4 = z2 * z2;
        Vector<double> low = Fma(Fma(z, 2.0 / 9, 2.0 / 7), z2, Fma(z, 2.0 / 5, 2.0 / 3));
        Vector<double> middle = Fma(Fma(z, 2.0 / 17, 2.0 / 15), z2, Fma(z, 2.0 / 13, 2.0 / 11));
        Vector<double> series = Fma(Fma(Fma(z, 2.0 / 21, 2.0 / 19), z4, middle), z4, low);

        // 2s = f − s·f, which keeps the rounding of s out of the leading term.
        Vector<double> log = Fma(k, Vector.Create(Log2High), f + Fma(s, Fma(series, z, -f), k * Log2Low));
        return IfLess(0, a, IfLess(a, double.PositiveInfinity, new(log), a), IfEqual(a, 0, double.NegativeInfinity, double.NaN));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Fma(Vector<double> a, double b, double c) => Fma(a, Vector.Create(b), Vector.Create(c));
}
