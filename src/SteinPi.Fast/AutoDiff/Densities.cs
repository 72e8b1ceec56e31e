namespace SteinPi.AutoDiff;

/// <summary>Normalised log densities, summed over their elements. Bring them in with <c>using static</c>.</summary>
/// <remarks>
/// Each argument is a scalar, a vector or an array of data. Vectors must have one length, and a scalar stands for every element.
/// An argument outside its domain gives −∞ or NaN, which a sampler rejects. <see cref="Pointwise"/> has the terms before they are summed.
/// </remarks>
public static partial class Densities
{
    /// <summary>The normal distribution, by its standard deviation.</summary>
    public static Real Normal(Reals y, Reals mean, Reals sd) => Formulas.NormalSum(y, mean, sd);

    /// <summary>The distribution of y when log y is normal.</summary>
    public static Real LogNormal(Reals y, Reals location, Reals scale) => Formulas.LogNormal(y, location, scale).Sum();

    /// <summary>Student's t distribution, by its degrees of freedom.</summary>
    public static Real StudentT(Reals y, Reals degrees, Reals location, Reals scale) =>
        Formulas.StudentT(y, degrees, location, scale).Sum();

    /// <summary>The Cauchy distribution.</summary>
    public static Real Cauchy(Reals y, Reals location, Reals scale) => Formulas.Cauchy(y, location, scale).Sum();

    /// <summary>The Laplace, or double exponential, distribution.</summary>
    public static Real Laplace(Reals y, Reals location, Reals scale) => Formulas.Laplace(y, location, scale).Sum();

    /// <summary>The logistic distribution.</summary>
    public static Real Logistic(Reals y, Reals location, Reals scale) => Formulas.Logistic(y, location, scale).Sum();

    /// <summary>The uniform distribution.</summary>
    public static Real Uniform(Reals y, Reals lower, Reals upper) => Formulas.Uniform(y, lower, upper).Sum();

    /// <summary>The exponential distribution, by its rate.</summary>
    public static Real Exponential(Reals y, Reals rate) => Formulas.Exponential(y, rate).Sum();

    /// <summary>The gamma distribution, by its rate.</summary>
    public static Real Gamma(Reals y, Reals shape, Reals rate) => Formulas.Gamma(y, shape, rate).Sum();

    /// <summary>The distribution of y when 1/y is gamma, with this scale as its rate.</summary>
    public static Real InverseGamma(Reals y, Reals shape, Reals scale) => Formulas.InverseGamma(y, shape, scale).Sum();

    /// <summary>The Weibull distribution.</summary>
    public static Real Weibull(Reals y, Reals shape, Reals scale) => Formulas.Weibull(y, shape, scale).Sum();

    /// <summary>The beta distribution.</summary>
    public static Real Beta(Reals y, Reals a, Reals b) => Formulas.Beta(y, a, b).Sum();

    /// <summary>An outcome, 0 or 1, by the probability of 1.</summary>
    public static Real Bernoulli(Reals y, Reals probability) => Formulas.Bernoulli(y, probability).Sum();

    /// <summary>An outcome, 0 or 1, by the log odds of 1.</summary>
    public static Real BernoulliLogit(Reals y, Reals logOdds) => Formulas.BernoulliLogit(y, logOdds).Sum();

    /// <summary>A count of successes, by the probability of each.</summary>
    public static Real Binomial(Reals y, Reals trials, Reals probability) => Formulas.Binomial(y, trials, probability).Sum();

    /// <summary>A count of successes, by the log odds of each.</summary>
    public static Real BinomialLogit(Reals y, Reals trials, Reals logOdds) => Formulas.BinomialLogit(y, trials, logOdds).Sum();

    /// <summary>A Poisson count, by its mean.</summary>
    public static Real Poisson(Reals y, Reals rate) => Formulas.Poisson(y, rate).Sum();

    /// <summary>A Poisson count, by the logarithm of its mean.</summary>
    public static Real PoissonLog(Reals y, Reals logRate) => Formulas.PoissonLog(y, logRate).Sum();

    /// <summary>A count with variance mean + mean² / dispersion.</summary>
    public static Real NegativeBinomial(Reals y, Reals mean, Reals dispersion) => Formulas.NegativeBinomial(y, mean, dispersion).Sum();
}
