using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.FormattableString;

namespace SteinPi.AutoDiff;

/// <summary>Seeded random draws from the distributions of <see cref="Densities"/>, for predictions and simulated data.</summary>
/// <remarks>
/// Each method takes its density's arguments after the outcome, and throws an <see cref="ArgumentException"/> for one outside its domain.
/// An instance serves one thread. Do not draw inside a model's method, whose result must depend on the parameters alone.
/// </remarks>
/// <param name="seed">The same seed gives the same draws. They are independent of a chain's or a resampling's with that seed.</param>
public sealed partial class Variates(long seed)
{
    // A count this large leaves room for its spread below int.MaxValue.
    private const double LargestRate = 2e9;

    private RandomStream _random = new(seed, long.MinValue + 1);

    /// <inheritdoc cref="Densities.Normal"/>
    public double Normal(double mean, double sd)
    {
        Check([mean, sd]);
        return mean + (sd * _random.NextNormal());
    }

    /// <inheritdoc cref="Densities.LogNormal"/>
    public double LogNormal(double location, double scale)
    {
        Check([location, scale]);
        return Math.Exp(Normal(location, scale));
    }

    /// <inheritdoc cref="Densities.StudentT"/>
    public double StudentT(double degrees, double location, double scale)
    {
        Check([degrees, location, scale]);
        double spread = Math.Exp(0.5 * (Math.Log(0.5 * degrees) - _random.NextLogGamma(0.5 * degrees)));
        return location + (scale * spread * _random.NextNormal());
    }

    /// <inheritdoc cref="Densities.Cauchy"/>
    public double Cauchy(double location, double scale)
    {
        Check([location, scale]);
        return location + (scale * double.TanPi(_random.NextOpen() - 0.5));
    }

    /// <inheritdoc cref="Densities.Laplace"/>
    public double Laplace(double location, double scale)
    {
        Check([location, scale]);
        return location + (scale * (_random.NextExponential() - _random.NextExponential()));
    }

    /// <inheritdoc cref="Densities.Logistic"/>
    public double Logistic(double location, double scale)
    {
        Check([location, scale]);
        double uniform = _random.NextOpen();
        return location + (scale * Math.Log(uniform / (1 - uniform)));
    }

    /// <inheritdoc cref="Densities.Uniform"/>
    public double Uniform(double lower, double upper)
    {
        Check([lower, upper]);
        return Math.Clamp(double.Lerp(lower, upper, _random.NextOpen()), lower, upper);
    }

    /// <inheritdoc cref="Densities.Exponential"/>
    public double Exponential(double rate)
    {
        Check([rate]);
        return _random.NextExponential() / rate;
    }

    /// <inheritdoc cref="Densities.Gamma"/>
    public double Gamma(double shape, double rate)
    {
        Check([shape, rate]);
        return Math.Exp(_random.NextLogGamma(shape)) / rate;
    }

    /// <inheritdoc cref="Densities.InverseGamma"/>
    public double InverseGamma(double shape, double scale)
    {
        Check([shape, scale]);
        return scale * Math.Exp(-_random.NextLogGamma(shape));
    }

    /// <inheritdoc cref="Densities.Weibull"/>
    public double Weibull(double shape, double scale)
    {
        Check([shape, scale]);
        return scale * Math.Pow(_random.NextExponential(), 1 / shape);
    }

    /// <inheritdoc cref="Densities.Beta"/>
    public double Beta(double a, double b)
    {
        Check([a, b]);
        return _random.NextBeta(a, b);
    }

    /// <inheritdoc cref="Densities.Bernoulli"/>
    public int Bernoulli(double probability)
    {
        Check([probability]);
        return _random.NextBinomial(1, probability);
    }

    /// <inheritdoc cref="Densities.BernoulliLogit"/>
    public int BernoulliLogit(double logOdds)
    {
        Check([logOdds]);
        return _random.NextBinomial(1, Functions.InvLogit(logOdds).Value);
    }

    /// <inheritdoc cref="Densities.Binomial"/>
    public int Binomial(int trials, double probability)
    {
        Check([trials, probability]);
        return _random.NextBinomial(trials, probability);
    }

    /// <inheritdoc cref="Densities.BinomialLogit"/>
    public int BinomialLogit(int trials, double logOdds)
    {
        Check([trials, logOdds]);
        return _random.NextBinomial(trials, Functions.InvLogit(logOdds).Value);
    }

    /// <inheritdoc cref="Densities.BetaBinomial"/>
    public int BetaBinomial(int trials, double a, double b)
    {
        Check([trials, a, b]);
        return _random.NextBinomial(trials, _random.NextBeta(a, b));
    }

    /// <inheritdoc cref="Densities.Poisson"/>
    /// <exception cref="OverflowException">The rate is over 2·10⁹, so the count may not fit.</exception>
    public int Poisson(double rate)
    {
        Check([rate]);
        return Count(rate);
    }

    /// <inheritdoc cref="Densities.PoissonLog"/>
    /// <inheritdoc cref="Poisson" path="/exception"/>
    public int PoissonLog(double logRate)
    {
        Check([logRate]);
        return Count(Math.Exp(logRate));
    }

    /// <inheritdoc cref="Densities.NegativeBinomial"/>
    /// <inheritdoc cref="Poisson" path="/exception"/>
    public int NegativeBinomial(double mean, double dispersion)
    {
        Check([mean, dispersion]);
        return Count(mean * Gamma(dispersion, dispersion));
    }

    /// <inheritdoc cref="Densities.NegativeBinomialLog"/>
    /// <inheritdoc cref="Poisson" path="/exception"/>
    public int NegativeBinomialLog(double logMean, double dispersion)
    {
        Check([logMean, dispersion]);
        return Count(Math.Exp(logMean) * Gamma(dispersion, dispersion));
    }

    /// <summary>A count that is 0 with some probability, and otherwise follows another distribution.</summary>
    /// <param name="zeroProbability">The probability of an extra zero.</param>
    /// <param name="count">A draw from the other distribution, such as <c>variates.Poisson(rate)</c>.</param>
    public int ZeroInflated(double zeroProbability, int count)
    {
        Check([zeroProbability, 0]);
        return _random.NextUniform() < zeroProbability ? 0 : count;
    }

    private static void Check(ReadOnlySpan<double> parameters, [CallerMemberName] string distribution = "")
    {
        Signature signature = Signature.Of(distribution);
        if (signature.FindFault([0, .. parameters], Domain.Number) is var (k, demand))
        {
            string name = signature.Arguments[k].Name;
            throw new ArgumentOutOfRangeException(
                name, Invariant($"In {distribution}, {name} is {parameters[k - 1]}, but must be {demand}."));
        }
    }

    private int Count(double rate) => rate <= LargestRate
        ? _random.NextPoisson(rate)
        : throw new OverflowException(Invariant($"A count with mean {rate:G3} is too large for an int."));
}
