using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinPi.Numerics;

/// <summary>The standard normal distribution.</summary>
internal static class Probit
{
    public const double SqrtTwoPi = 2.5066282746310002;

    public static double Density(double x) => Math.Exp(-0.5 * x * x) / SqrtTwoPi;

    /// <summary>Φ, to a relative 4·10⁻¹² in the lower tail.</summary>
    public static double Cdf(double x)
    {
        double tail = Density(x) * Mills(new(Math.Abs(x)))[0];
        return x < 0 ? tail : 1 - tail;
    }

    /// <summary>x ← Φ(−|x|), over a whole number of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteTails(Span<double> values)
    {
        foreach (ref Vector<double> x in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            x = Vector.Exp(Vector.Max(-0.5 * x * x, new(-700))) * Mills(Vector.Abs(x)) * (1 / SqrtTwoPi);
        }
    }

    /// <summary>Mills's ratio (1 − Φ(x))/φ(x) for x ≥ 0, from a Chebyshev fit of (x + 4) times it in (x − 4)/(x + 4).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Mills(Vector<double> x)
    {
        Vector<double> inverse = Vector<double>.One / (x + new Vector<double>(4)), y = Vector<double>.One - 8 * inverse;
        Vector<double> y2 = y * y, y4 = y2 * y2;
        Vector<double> first = Cubic(y, y2, 1.8932190633033956, -1.5237709107616355, 0.9704095555365202, -0.46754096582831517);
        Vector<double> second = Cubic(y, y2, 0.15139174777635223, -0.018900410704836414, -0.008722173521040029, 0.004087598691762484);
        Vector<double> third = Cubic(y, y2, 3.337343631542973e-4, -5.783909489997772e-4, -3.5839560669395133e-6, 8.637190136098294e-5);
        Vector<double> last = Cubic(y, y2, 1.3525372320591874e-7, -1.2870718048530346e-5, -2.0412924693456182e-7, 1.3037408847253122e-6);
        return inverse * (first + y4 * second + y4 * y4 * (third + y4 * last));
    }

    /// <summary>Φ⁻¹ by Acklam's rational approximation, to a relative 1.2·10⁻⁹.</summary>
    public static double Quantile(double probability)
    {
        double tail = Math.Min(probability, 1 - probability), centered = probability - 0.5;
        if (tail >= 0.02425)
        {
            return centered * Ratio(
                centered * centered,
                [-39.69683028665376, 220.9460984245205, -275.9285104469687, 138.3577518672690, -30.66479806614716, 2.506628277459239],
                [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1]);
        }

        return -Math.Sign(centered) * Ratio(
            Math.Sqrt(-2 * Math.Log(tail)),
            [-7.784894002430293e-3, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968, 2.938163982698783],
            [0, 7.784695709041462e-3, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Cubic(Vector<double> y, Vector<double> y2, double a, double b, double c, double d) =>
        Vector.MultiplyAddEstimate(y2, Vector.MultiplyAddEstimate(y, new(d), new(c)), Vector.MultiplyAddEstimate(y, new(b), new(a)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Ratio(double x, ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator)
    {
        double above = 0, below = 0;
        for (int i = 0; i < numerator.Length; i++)
        {
            (above, below) = (above * x + numerator[i], below * x + denominator[i]);
        }

        return above / below;
    }
}
