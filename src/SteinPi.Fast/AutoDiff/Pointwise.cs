namespace SteinPi.AutoDiff;

/// <summary>The log densities of <see cref="Densities"/>, one for each element, as mixtures and hidden Markov models need.</summary>
/// <remarks>When every argument is a scalar, the result has one element.</remarks>
public static partial class Pointwise
{
    /// <inheritdoc cref="Densities.Normal"/>
    public static RealVector Normal(Reals y, Reals mean, Reals sd) => Watch.Each(y, mean, sd).Terms(Formulas.Normal(y, mean, sd));

    /// <inheritdoc cref="Densities.LogNormal"/>
    public static RealVector LogNormal(Reals y, Reals location, Reals scale) =>
        Watch.Each(y, location, scale).Terms(Formulas.LogNormal(y, location, scale));

    /// <inheritdoc cref="Densities.StudentT"/>
    public static RealVector StudentT(Reals y, Reals degrees, Reals location, Reals scale) =>
        Watch.Each(y, degrees, location, scale).Terms(Formulas.StudentT(y, degrees, location, scale));

    /// <inheritdoc cref="Densities.Cauchy"/>
    public static RealVector Cauchy(Reals y, Reals location, Reals scale) =>
        Watch.Each(y, location, scale).Terms(Formulas.Cauchy(y, location, scale));

    /// <inheritdoc cref="Densities.Laplace"/>
    public static RealVector Laplace(Reals y, Reals location, Reals scale) =>
        Watch.Each(y, location, scale).Terms(Formulas.Laplace(y, location, scale));

    /// <inheritdoc cref="Densities.Logistic"/>
    public static RealVector Logistic(Reals y, Reals location, Reals scale) =>
        Watch.Each(y, location, scale).Terms(Formulas.Logistic(y, location, scale));

    /// <inheritdoc cref="Densities.Uniform"/>
    public static RealVector Uniform(Reals y, Reals lower, Reals upper) =>
        Watch.Each(y, lower, upper).Terms(Formulas.Uniform(y, lower, upper));

    /// <inheritdoc cref="Densities.Exponential"/>
    public static RealVector Exponential(Reals y, Reals rate) => Watch.Each(y, rate).Terms(Formulas.Exponential(y, rate));

    /// <inheritdoc cref="Densities.Gamma"/>
    public static RealVector Gamma(Reals y, Reals shape, Reals rate) => Watch.Each(y, shape, rate).Terms(Formulas.Gamma(y, shape, rate));

    /// <inheritdoc cref="Densities.InverseGamma"/>
    public static RealVector InverseGamma(Reals y, Reals shape, Reals scale) =>
        Watch.Each(y, shape, scale).Terms(Formulas.InverseGamma(y, shape, scale));

    /// <inheritdoc cref="Densities.Weibull"/>
    public static RealVector Weibull(Reals y, Reals shape, Reals scale) =>
        Watch.Each(y, shape, scale).Terms(Formulas.Weibull(y, shape, scale));

    /// <inheritdoc cref="Densities.Beta"/>
    public static RealVector Beta(Reals y, Reals a, Reals b) => Watch.Each(y, a, b).Terms(Formulas.Beta(y, a, b));

    /// <inheritdoc cref="Densities.Bernoulli"/>
    public static RealVector Bernoulli(Reals y, Reals probability) => Watch.Each(y, probability).Terms(Formulas.Bernoulli(y, probability));

    /// <inheritdoc cref="Densities.BernoulliLogit"/>
    public static RealVector BernoulliLogit(Reals y, Reals logOdds) => Watch.Each(y, logOdds).Terms(Formulas.BernoulliLogit(y, logOdds));

    /// <inheritdoc cref="Densities.Binomial"/>
    public static RealVector Binomial(Reals y, Reals trials, Reals probability) =>
        Watch.Each(y, trials, probability).Terms(Formulas.Binomial(y, trials, probability));

    /// <inheritdoc cref="Densities.BinomialLogit"/>
    public static RealVector BinomialLogit(Reals y, Reals trials, Reals logOdds) =>
        Watch.Each(y, trials, logOdds).Terms(Formulas.BinomialLogit(y, trials, logOdds));

    /// <inheritdoc cref="Densities.Poisson"/>
    public static RealVector Poisson(Reals y, Reals rate) => Watch.Each(y, rate).Terms(Formulas.Poisson(y, rate));

    /// <inheritdoc cref="Densities.PoissonLog"/>
    public static RealVector PoissonLog(Reals y, Reals logRate) => Watch.Each(y, logRate).Terms(Formulas.PoissonLog(y, logRate));

    /// <inheritdoc cref="Densities.NegativeBinomial"/>
    public static RealVector NegativeBinomial(Reals y, Reals mean, Reals dispersion) =>
        Watch.Each(y, mean, dispersion).Terms(Formulas.NegativeBinomial(y, mean, dispersion));

    /// <inheritdoc cref="Densities.NegativeBinomialLog"/>
    public static RealVector NegativeBinomialLog(Reals y, Reals logMean, Reals dispersion) =>
        Watch.Each(y, logMean, dispersion).Terms(Formulas.NegativeBinomialLog(y, logMean, dispersion));

    /// <inheritdoc cref="Densities.BetaBinomial"/>
    public static RealVector BetaBinomial(Reals y, Reals trials, Reals a, Reals b) =>
        Watch.Each(y, trials, a, b).Terms(Formulas.BetaBinomial(y, trials, a, b));

    /// <inheritdoc cref="Densities.ZeroInflated"/>
    public static RealVector ZeroInflated(Reals y, Reals zeroProbability, RealVector logProbabilities) =>
        Watch.Each(y, zeroProbability, logProbabilities).Terms(Formulas.ZeroInflated(y, zeroProbability, logProbabilities));
}
