namespace SteinPi.AutoDiff;

/// <summary>Normalised log densities, summed over their elements. Bring them in with <c>using static</c>.</summary>
/// <remarks>
/// Each argument is a scalar, a vector or an array of data. Vectors must have one length, and a scalar stands for every element.
/// An argument outside its domain gives −∞ or NaN, which a sampler rejects. <see cref="Pointwise"/> has the terms before they are summed.
/// </remarks>
public static partial class Densities
{
    /// <summary>The normal distribution, by its standard deviation.</summary>
    public static Real Normal(Reals y, Reals mean, Reals sd) => Watch.Each(y, mean, sd).Sum(Formulas.NormalSum(y, mean, sd));

    /// <summary>The distribution of y when log y is normal.</summary>
    public static Real LogNormal(Reals y, Reals location, Reals scale) =>
        Watch.Each(y, location, scale).Sum(Formulas.LogNormal(y, location, scale));

    /// <summary>Student's t distribution, by its degrees of freedom.</summary>
    public static Real StudentT(Reals y, Reals degrees, Reals location, Reals scale) =>
        Watch.Each(y, degrees, location, scale).Sum(Formulas.StudentT(y, degrees, location, scale));

    /// <summary>The Cauchy distribution.</summary>
    public static Real Cauchy(Reals y, Reals location, Reals scale) =>
        Watch.Each(y, location, scale).Sum(Formulas.Cauchy(y, location, scale));

    /// <summary>The Laplace, or double exponential, distribution.</summary>
    public static Real Laplace(Reals y, Reals location, Reals scale) =>
        Watch.Each(y, location, scale).Sum(Formulas.Laplace(y, location, scale));

    /// <summary>The logistic distribution.</summary>
    public static Real Logistic(Reals y, Reals location, Reals scale) =>
        Watch.Each(y, location, scale).Sum(Formulas.Logistic(y, location, scale));

    /// <summary>The uniform distribution.</summary>
    public static Real Uniform(Reals y, Reals lower, Reals upper) => Watch.Each(y, lower, upper).Sum(Formulas.Uniform(y, lower, upper));

    /// <summary>The exponential distribution, by its rate.</summary>
    public static Real Exponential(Reals y, Reals rate) => Watch.Each(y, rate).Sum(Formulas.Exponential(y, rate));

    /// <summary>The gamma distribution, by its rate.</summary>
    public static Real Gamma(Reals y, Reals shape, Reals rate) => Watch.Each(y, shape, rate).Sum(Formulas.Gamma(y, shape, rate));

    /// <summary>The distribution of y when 1/y is gamma, with this scale as its rate.</summary>
    public static Real InverseGamma(Reals y, Reals shape, Reals scale) =>
        Watch.Each(y, shape, scale).Sum(Formulas.InverseGamma(y, shape, scale));

    /// <summary>The Weibull distribution.</summary>
    public static Real Weibull(Reals y, Reals shape, Reals scale) => Watch.Each(y, shape, scale).Sum(Formulas.Weibull(y, shape, scale));

    /// <summary>The beta distribution.</summary>
    public static Real Beta(Reals y, Reals a, Reals b) => Watch.Each(y, a, b).Sum(Formulas.Beta(y, a, b));

    /// <summary>An outcome, 0 or 1, by the probability of 1.</summary>
    public static Real Bernoulli(Reals y, Reals probability) => Watch.Each(y, probability).Sum(Formulas.Bernoulli(y, probability));

    /// <summary>An outcome, 0 or 1, by the log odds of 1.</summary>
    public static Real BernoulliLogit(Reals y, Reals logOdds) => Watch.Each(y, logOdds).Sum(Formulas.BernoulliLogit(y, logOdds));

    /// <summary>A count of successes, by the probability of each.</summary>
    public static Real Binomial(Reals y, Reals trials, Reals probability) =>
        Watch.Each(y, trials, probability).Sum(Formulas.Binomial(y, trials, probability));

    /// <summary>A count of successes, by the log odds of each.</summary>
    public static Real BinomialLogit(Reals y, Reals trials, Reals logOdds) =>
        Watch.Each(y, trials, logOdds).Sum(Formulas.BinomialLogit(y, trials, logOdds));

    /// <summary>A Poisson count, by its mean.</summary>
    public static Real Poisson(Reals y, Reals rate) => Watch.Each(y, rate).Sum(Formulas.Poisson(y, rate));

    /// <summary>A Poisson count, by the logarithm of its mean.</summary>
    public static Real PoissonLog(Reals y, Reals logRate) => Watch.Each(y, logRate).Sum(Formulas.PoissonLog(y, logRate));

    /// <summary>A count with variance mean + mean² / dispersion.</summary>
    public static Real NegativeBinomial(Reals y, Reals mean, Reals dispersion) =>
        Watch.Each(y, mean, dispersion).Sum(Formulas.NegativeBinomial(y, mean, dispersion));

    /// <summary>A count with variance mean + mean² / dispersion, by the logarithm of its mean.</summary>
    public static Real NegativeBinomialLog(Reals y, Reals logMean, Reals dispersion) =>
        Watch.Each(y, logMean, dispersion).Sum(Formulas.NegativeBinomialLog(y, logMean, dispersion));

    /// <summary>A count of successes whose probability is drawn from Beta(a, b).</summary>
    public static Real BetaBinomial(Reals y, Reals trials, Reals a, Reals b) =>
        Watch.Each(y, trials, a, b).Sum(Formulas.BetaBinomial(y, trials, a, b));

    /// <summary>A count that is 0 with some probability, and otherwise follows another distribution.</summary>
    /// <param name="y">The counts.</param>
    /// <param name="zeroProbability">The probability of an extra zero.</param>
    /// <param name="logProbabilities">Those of y under the other distribution, such as <c>Pointwise.Poisson(y, rate)</c>.</param>
    public static Real ZeroInflated(Reals y, Reals zeroProbability, RealVector logProbabilities) =>
        Watch.Each(y, zeroProbability, logProbabilities).Sum(Formulas.ZeroInflated(y, zeroProbability, logProbabilities));
}
