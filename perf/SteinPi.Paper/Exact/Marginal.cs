using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace SteinPi.Paper;

/// <summary>The exact distribution of one coordinate.</summary>
internal sealed record Marginal(double Mean, double Deviation, Func<double, double> Cdf)
{
    public static Marginal StandardNormal { get; } = new(0, 1, x => Normal.CDF(0, 1, x));

    public static Marginal Student(double freedom) => new(0, Math.Sqrt(freedom / (freedom - 2)), x => StudentT.CDF(0, 1, freedom, x));

    /// <summary>The logarithm of a gamma variable.</summary>
    public static Marginal LogGamma(double shape) =>
        new(SpecialFunctions.DiGamma(shape), Math.Sqrt(Trigamma(shape)), x => SpecialFunctions.GammaLowerRegularized(shape, Math.Exp(x)));

    /// <summary>A variable that is normal given a standard normal z, with a mean and a standard deviation that depend on z.</summary>
    public static Marginal NormalGiven(Func<double, double> mean, Func<double, double> deviation)
    {
        double center = Expect(mean);
        double variance = Expect(z => Math.Pow(mean(z) - center, 2) + Math.Pow(deviation(z), 2));
        return new(center, Math.Sqrt(variance), x => Expect(z => Normal.CDF(mean(z), deviation(z), x)));

        static double Expect(Func<double, double> f) => Trapezium(z => f(z) * Normal.PDF(0, 1, z));

        // The trapezium rule converges geometrically on a smooth integrand that vanishes at both ends.
        static double Trapezium(Func<double, double> f) => Enumerable.Range(-600, 1201).Sum(step => f(step / 50.0)) / 50;
    }

    /// <summary>The distribution of shift + scale·x.</summary>
    public Marginal Moved(double shift, double scale) => new(
        shift + scale * Mean, Math.Abs(scale) * Deviation, x => scale > 0 ? Cdf((x - shift) / scale) : 1 - Cdf((x - shift) / scale));

    /// <summary>By Chebyshev's inequality, the search brackets every quantile from 0.01% to 99.99%.</summary>
    public double Quantile(double probability) =>
        Mean + Deviation * Brent.FindRoot(z => Cdf(Mean + Deviation * z) - probability, -100, 100, 1e-11, maxIterations: 300);

    private static double Trigamma(double x) => x < 30
        ? Trigamma(x + 1) + 1 / (x * x)
        : 1 / x + 1 / (2 * x * x) + 1 / (6 * Math.Pow(x, 3)) - 1 / (30 * Math.Pow(x, 5)) + 1 / (42 * Math.Pow(x, 7));
}
