namespace SteinPi.AutoDiff;

/// <summary>The log densities of <see cref="Densities"/>, one for each element, as mixtures and hidden Markov models need.</summary>
/// <remarks>When every argument is a scalar, the result has one element.</remarks>
public static partial class Pointwise
{
    /// <inheritdoc cref="Densities.Normal"/>
    public static RealVector Normal(Reals y, Reals mean, Reals sd) => Watch.Terms(Formulas.Normal(y, mean, sd), y, mean, sd);

    /// <inheritdoc cref="Densities.LogNormal"/>
    public static RealVector LogNormal(Reals y, Reals location, Reals scale) =>
        Watch.Terms(Formulas.LogNormal(y, location, scale), y, location, scale);

    /// <inheritdoc cref="Densities.StudentT"/>
    public static RealVector StudentT(Reals y, Reals degrees, Reals location, Reals scale) =>
        Watch.Terms(Formulas.StudentT(y, degrees, location, scale), y, degrees, location, scale);

    /// <inheritdoc cref="Densities.Cauchy"/>
    public static RealVector Cauchy(Reals y, Reals location, Reals scale) =>
        Watch.Terms(Formulas.Cauchy(y, location, scale), y, location, scale);

    /// <inheritdoc cref="Densities.Laplace"/>
    public static RealVector Laplace(Reals y, Reals location, Reals scale) =>
        Watch.Terms(Formulas.Laplace(y, location, scale), y, location, scale);

    /// <inheritdoc cref="Densities.Logistic"/>
    public static RealVector Logistic(Reals y, Reals location, Reals scale) =>
        Watch.Terms(Formulas.Logistic(y, location, scale), y, location, scale);

    /// <inheritdoc cref="Densities.Uniform"/>
    public static RealVector Uniform(Reals y, Reals lower, Reals upper) => Watch.Terms(Formulas.Uniform(y, lower, upper), y, lower, upper);

    /// <inheritdoc cref="Densities.Exponential"/>
    public static RealVector Exponential(Reals y, Reals rate) => Watch.Terms(Formulas.Exponential(y, rate), y, rate);

    /// <inheritdoc cref="Densities.Gamma"/>
    public static RealVector Gamma(Reals y, Reals shape, Reals rate) => Watch.Terms(Formulas.Gamma(y, shape, rate), y, shape, rate);

    /// <inheritdoc cref="Densities.InverseGamma"/>
    public static RealVector InverseGamma(Reals y, Reals shape, Reals scale) =>
        Watch.Terms(Formulas.InverseGamma(y, shape, scale), y, shape, scale);

    /// <inheritdoc cref="Densities.Weibull"/>
    public static RealVector Weibull(Reals y, Reals shape, Reals scale) => Watch.Terms(Formulas.Weibull(y, shape, scale), y, shape, scale);

    /// <inheritdoc cref="Densities.Beta"/>
    public static RealVector Beta(Reals y, Reals a, Reals b) => Watch.Terms(Formulas.Beta(y, a, b), y, a, b);

    /// <inheritdoc cref="Densities.Bernoulli"/>
    public static RealVector Bernoulli(Reals y, Reals probability) => Watch.Terms(Formulas.Bernoulli(y, probability), y, probability);

    /// <inheritdoc cref="Densities.BernoulliLogit"/>
    public static RealVector BernoulliLogit(Reals y, Reals logOdds) => Watch.Terms(Formulas.BernoulliLogit(y, logOdds), y, logOdds);

    /// <inheritdoc cref="Densities.Binomial"/>
    public static RealVector Binomial(Reals y, Reals trials, Reals probability) =>
        Watch.Terms(Formulas.Binomial(y, trials, probability), y, trials, probability);

    /// <inheritdoc cref="Densities.BinomialLogit"/>
    public static RealVector BinomialLogit(Reals y, Reals trials, Reals logOdds) =>
        Watch.Terms(Formulas.BinomialLogit(y, trials, logOdds), y, trials, logOdds);

    /// <inheritdoc cref="Densities.Poisson"/>
    public static RealVector Poisson(Reals y, Reals rate) => Watch.Terms(Formulas.Poisson(y, rate), y, rate);

    /// <inheritdoc cref="Densities.PoissonLog"/>
    public static RealVector PoissonLog(Reals y, Reals logRate) => Watch.Terms(Formulas.PoissonLog(y, logRate), y, logRate);

    /// <inheritdoc cref="Densities.NegativeBinomial"/>
    public static RealVector NegativeBinomial(Reals y, Reals mean, Reals dispersion) =>
        Watch.Terms(Formulas.NegativeBinomial(y, mean, dispersion), y, mean, dispersion);

    /// <inheritdoc cref="Densities.BetaBinomial"/>
    public static RealVector BetaBinomial(Reals y, Reals trials, Reals a, Reals b) =>
        Watch.Terms(Formulas.BetaBinomial(y, trials, a, b), y, trials, a, b);

    /// <inheritdoc cref="Densities.ZeroInflated"/>
    public static RealVector ZeroInflated(Reals y, Reals zeroProbability, RealVector logProbabilities) =>
        Watch.Terms(Formulas.ZeroInflated(y, zeroProbability, logProbabilities), y, zeroProbability, logProbabilities);
}
