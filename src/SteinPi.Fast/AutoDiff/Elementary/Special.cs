using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>The special functions that <see cref="Math"/> lacks.</summary>
internal static class Special
{
    public const double LogSqrtTwoPi = 0.91893853320467274178;
    public const double LogPi = 1.1447298858494001741;

    // From here on, the asymptotic series below are exact to rounding.
    private const double Asymptotic = 12;

    private static readonly double[] s_logFactorials = TabulateLogFactorials(256);

    // B₂, B₄, …, B₁₄.
    private static ReadOnlySpan<double> Bernoulli => [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6];

    public static double Expm1(double x) => Math.Abs(x) < 1 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1;

    public static double Log1p(double x)
    {
        Lane unused = default;
        return LogarithmOfOnePlus.Value(x, unused, ref unused).Value;
    }

    /// <summary>log(1 − eˣ), for x ≤ 0.</summary>
    public static double Log1mExp(double x) => x > -0.7 ? Math.Log(-Expm1(x)) : Log1p(-Math.Exp(x));

    public static double LogFactorial(double count) =>
        !(count >= 0 && double.IsInteger(count)) ? double.PositiveInfinity
        : count < s_logFactorials.Length ? s_logFactorials[(int)count]
        : LogGamma(count + 1);

    /// <summary>log Γ(x) by Stirling's series, or NaN for a negative x.</summary>
    public static double LogGamma(double x)
    {
        if (!(x >= 0))
        {
            return double.NaN;
        }

        if (x is >= 1 and < Asymptotic && double.IsInteger(x))
        {
            return s_logFactorials[(int)x - 1];
        }

        double product = 1;
        for (; x < Asymptotic; x++)
        {
            product *= x;
        }

        return ((x - 0.5) * Math.Log(x)) - x + LogSqrtTwoPi + LogGammaSeries(x) - Math.Log(product);
    }

    public static double Digamma(double x)
    {
        if (!(x > 0))
        {
            return double.NaN;
        }

        double shift = 0;
        for (; x < Asymptotic; x++)
        {
            shift += 1 / x;
        }

        return Math.Log(x) - (0.5 / x) - DigammaSeries(x) - shift;
    }

    public static double Trigamma(double x)
    {
        if (!(x > 0))
        {
            return double.NaN;
        }

        double shift = 0;
        for (; x < Asymptotic; x++)
        {
            shift += 1 / (x * x);
        }

        return shift + ((1 + (0.5 / x) + TrigammaSeries(x)) / x);
    }

    /// <summary>log Γ(a + n) − log Γ(a). For a large a, the leading terms of the two series cancel on paper, and not in rounding.</summary>
    public static double LogRising(double a, double n) => a < Asymptotic || n < 0
        ? LogGamma(a + n) - LogGamma(a)
        : ((a - 0.5) * Log1p(n / a)) + (n * (Math.Log(a + n) - 1)) + (LogGammaSeries(a + n) - LogGammaSeries(a));

    /// <summary>The derivative of <see cref="LogRising"/> in a.</summary>
    public static double LogRisingSlope(double a, double n) => a < Asymptotic
        ? Digamma(a + n) - Digamma(a)
        : Log1p(n / a) + (0.5 * n / a / (a + n)) - (DigammaSeries(a + n) - DigammaSeries(a));

    /// <summary>The second derivative of <see cref="LogRising"/> in a.</summary>
    public static double LogRisingCurvature(double a, double n) => a < Asymptotic
        ? Trigamma(a + n) - Trigamma(a)
        : (-n / a / (a + n) * (1 + (0.5 / a) + (0.5 / (a + n)))) + ((TrigammaSeries(a + n) / (a + n)) - (TrigammaSeries(a) / a));

    /// <summary>log Φ(x): a power series in the middle, and Laplace's continued fraction in the tails.</summary>
    public static double LogNormalCdf(double x)
    {
        double logDensity = (-0.5 * x * x) - LogSqrtTwoPi, distance = Math.Abs(x);
        if (distance < 2.5)
        {
            double sum = x, term = x;
            for (int k = 3; Math.Abs(term) > 1e-17; k += 2)
            {
                term *= x * x / k;
                sum += term;
            }

            return Math.Log(0.5 + (Math.Exp(logDensity) * sum));
        }

        double hazard = distance;
        for (int k = 12 + (int)(450 / (x * x)); k > 0; k--)
        {
            hazard = distance + (k / hazard);
        }

        double logTail = logDensity - Math.Log(hazard);
        return x < 0 ? logTail : Log1p(-Math.Exp(logTail));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LogGammaSeries(double x)
    {
        double series = 0, step = 1 / (x * x);
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series * step) + (Bernoulli[k - 1] / (2 * k * ((2 * k) - 1)));
        }

        return series / x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double DigammaSeries(double x)
    {
        double series = 0, step = 1 / (x * x);
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series + (Bernoulli[k - 1] / (2 * k))) * step;
        }

        return series;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double TrigammaSeries(double x)
    {
        double series = 0, step = 1 / (x * x);
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series + Bernoulli[k - 1]) * step;
        }

        return series;
    }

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
