namespace SteinPi.AutoDiff;

/// <summary>log P(Y ≤ y), summed over the elements: the log likelihood of left-censored values, or the mass below a truncation.</summary>
/// <remarks>The arguments are those of <see cref="Densities"/>, but y may be any number, even an infinite one.</remarks>
public static partial class LogCdf
{
    private const bool Upper = false;

    /// <inheritdoc cref="Densities.Normal"/>
    public static Real Normal(Reals y, Reals mean, Reals sd) => Tails.SumNormal(Upper, y, mean, sd, isLog: false);

    /// <inheritdoc cref="Densities.LogNormal"/>
    public static Real LogNormal(Reals y, Reals location, Reals scale) => Tails.SumNormal(Upper, y, location, scale, isLog: true);

    /// <inheritdoc cref="Densities.StudentT"/>
    public static Real StudentT(Reals y, Reals degrees, Reals location, Reals scale) =>
        Tails.SumStudentT(Upper, y, degrees, location, scale);

    /// <inheritdoc cref="Densities.Cauchy"/>
    public static Real Cauchy(Reals y, Reals location, Reals scale) => Tails.Sum(Tails.Cauchy, Upper, y, location, scale);

    /// <inheritdoc cref="Densities.Laplace"/>
    public static Real Laplace(Reals y, Reals location, Reals scale) => Tails.Sum(Tails.Laplace, Upper, y, location, scale);

    /// <inheritdoc cref="Densities.Logistic"/>
    public static Real Logistic(Reals y, Reals location, Reals scale) => Tails.Sum(Tails.Logistic, Upper, y, location, scale);

    /// <inheritdoc cref="Densities.Uniform"/>
    public static Real Uniform(Reals y, Reals lower, Reals upper) => Tails.Sum(Tails.Uniform, Upper, y, lower, upper);

    /// <inheritdoc cref="Densities.Exponential"/>
    public static Real Exponential(Reals y, Reals rate) => Tails.Sum(Tails.Exponential, Upper, y, rate);

    /// <inheritdoc cref="Densities.Gamma"/>
    public static Real Gamma(Reals y, Reals shape, Reals rate) => Tails.Sum(Tails.Gamma, Upper, y, shape, rate);

    /// <inheritdoc cref="Densities.InverseGamma"/>
    public static Real InverseGamma(Reals y, Reals shape, Reals scale) => Tails.Sum(Tails.InverseGamma, Upper, y, shape, scale);

    /// <inheritdoc cref="Densities.Weibull"/>
    public static Real Weibull(Reals y, Reals shape, Reals scale) => Tails.SumWeibull(Upper, y, shape, scale);

    /// <inheritdoc cref="Densities.Beta"/>
    public static Real Beta(Reals y, Reals a, Reals b) => Tails.Sum(Tails.Beta, Upper, y, a, b);

    /// <inheritdoc cref="Densities.Binomial"/>
    public static Real Binomial(Reals y, Reals trials, Reals probability) => Tails.Sum(Tails.Binomial, Upper, y, trials, probability);

    /// <inheritdoc cref="Densities.Poisson"/>
    public static Real Poisson(Reals y, Reals rate) => Tails.Sum(Tails.Poisson, Upper, y, rate);

    /// <inheritdoc cref="Densities.NegativeBinomial"/>
    public static Real NegativeBinomial(Reals y, Reals mean, Reals dispersion) =>
        Tails.Sum(Tails.NegativeBinomial, Upper, y, mean, dispersion);
}
