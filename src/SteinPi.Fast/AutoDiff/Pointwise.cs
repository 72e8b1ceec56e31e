namespace SteinPi.AutoDiff;

/// <summary>The log densities of <see cref="Densities"/>, one for each element, as mixtures and hidden Markov models need.</summary>
/// <remarks>When every argument is a scalar, the result has one element.</remarks>
public static class Pointwise
{
    /// <inheritdoc cref="Densities.Normal"/>
    public static RealVector Normal(Reals y, Reals mean, Reals sd) => Formulas.Normal(y, mean, sd).ToVector();

    /// <inheritdoc cref="Densities.LogNormal"/>
    public static RealVector LogNormal(Reals y, Reals location, Reals scale) => Formulas.LogNormal(y, location, scale).ToVector();

    /// <inheritdoc cref="Densities.StudentT"/>
    public static RealVector StudentT(Reals y, Reals degrees, Reals location, Reals scale) =>
        Formulas.StudentT(y, degrees, location, scale).ToVector();

    /// <inheritdoc cref="Densities.Cauchy"/>
    public static RealVector Cauchy(Reals y, Reals location, Reals scale) => Formulas.Cauchy(y, location, scale).ToVector();

    /// <inheritdoc cref="Densities.Laplace"/>
    public static RealVector Laplace(Reals y, Reals location, Reals scale) => Formulas.Laplace(y, location, scale).ToVector();

    /// <inheritdoc cref="Densities.Logistic"/>
    public static RealVector Logistic(Reals y, Reals location, Reals scale) => Formulas.Logistic(y, location, scale).ToVector();

    /// <inheritdoc cref="Densities.Uniform"/>
    public static RealVector Uniform(Reals y, Reals lower, Reals upper) => Formulas.Uniform(y, lower, upper).ToVector();

    /// <inheritdoc cref="Densities.Exponential"/>
    public static RealVector Exponential(Reals y, Reals rate) => Formulas.Exponential(y, rate).ToVector();

    /// <inheritdoc cref="Densities.Gamma"/>
    public static RealVector Gamma(Reals y, Reals shape, Reals rate) => Formulas.Gamma(y, shape, rate).ToVector();

    /// <inheritdoc cref="Densities.InverseGamma"/>
    public static RealVector InverseGamma(Reals y, Reals shape, Reals scale) => Formulas.InverseGamma(y, shape, scale).ToVector();

    /// <inheritdoc cref="Densities.Weibull"/>
    public static RealVector Weibull(Reals y, Reals shape, Reals scale) => Formulas.Weibull(y, shape, scale).ToVector();

    /// <inheritdoc cref="Densities.Beta"/>
    public static RealVector Beta(Reals y, Reals a, Reals b) => Formulas.Beta(y, a, b).ToVector();

    /// <inheritdoc cref="Densities.Bernoulli"/>
    public static RealVector Bernoulli(Reals y, Reals probability) => Formulas.Bernoulli(y, probability).ToVector();

    /// <inheritdoc cref="Densities.BernoulliLogit"/>
    public static RealVector BernoulliLogit(Reals y, Reals logOdds) => Formulas.BernoulliLogit(y, logOdds).ToVector();

    /// <inheritdoc cref="Densities.Binomial"/>
    public static RealVector Binomial(Reals y, Reals trials, Reals probability) => Formulas.Binomial(y, trials, probability).ToVector();

    /// <inheritdoc cref="Densities.BinomialLogit"/>
    public static RealVector BinomialLogit(Reals y, Reals trials, Reals logOdds) => Formulas.BinomialLogit(y, trials, logOdds).ToVector();

    /// <inheritdoc cref="Densities.Poisson"/>
    public static RealVector Poisson(Reals y, Reals rate) => Formulas.Poisson(y, rate).ToVector();

    /// <inheritdoc cref="Densities.PoissonLog"/>
    public static RealVector PoissonLog(Reals y, Reals logRate) => Formulas.PoissonLog(y, logRate).ToVector();

    /// <inheritdoc cref="Densities.NegativeBinomial"/>
    public static RealVector NegativeBinomial(Reals y, Reals mean, Reals dispersion) =>
        Formulas.NegativeBinomial(y, mean, dispersion).ToVector();
}
