namespace SteinPi.AutoDiff;

/// <summary>The special functions that <see cref="Math"/> lacks.</summary>
internal static class Special
{
    public const double LogSqrtTwoPi = 0.91893853320467274178;

    // From here on, the asymptotic series below are exact to rounding.
    private const double Asymptotic = 12;

    private static readonly double[] s_logFactorials = TabulateLogFactorials(256);

    // B₂, B₄, …, B₁₄.
    private static ReadOnlySpan<double> Bernoulli => [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6];

    public static double Expm1(double x) => Math.Abs(x) < 1 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1;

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

        double series = 0, step = 1 / (x * x);
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series * step) + (Bernoulli[k - 1] / (2 * k * ((2 * k) - 1)));
        }

        return ((x - 0.5) * Math.Log(x)) - x + LogSqrtTwoPi + (series / x) - Math.Log(product);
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

        double series = 0, step = 1 / (x * x);
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series + (Bernoulli[k - 1] / (2 * k))) * step;
        }

        return Math.Log(x) - (0.5 / x) - series - shift;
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

        double series = 0, step = 1 / (x * x);
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            series = (series + Bernoulli[k - 1]) * step;
        }

        return shift + ((1 + (0.5 / x) + series) / x);
    }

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
        Lane unused = default;
        return x < 0 ? logTail : LogarithmOfOnePlus.Value(-Math.Exp(logTail), unused, ref unused).Value;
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
