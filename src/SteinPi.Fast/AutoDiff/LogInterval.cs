namespace SteinPi.AutoDiff;

/// <summary>
/// log P(lower &lt; Y ≤ upper), summed over the elements: the log likelihood of values known only to lie in intervals, or the mass
/// between two truncations. It is accurate in both tails.
/// </summary>
/// <remarks>The arguments after the ends are those of <see cref="Densities"/>. An end may be infinite.</remarks>
public static partial class LogInterval
{
    /// <inheritdoc cref="Densities.Normal"/>
    public static Real Normal(Reals lower, Reals upper, Reals mean, Reals sd) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.Normal(y, a, b) : LogCdf.Normal(y, a, b),
        lower, upper, mean, sd);

    /// <inheritdoc cref="Densities.LogNormal"/>
    public static Real LogNormal(Reals lower, Reals upper, Reals location, Reals scale) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.LogNormal(y, a, b) : LogCdf.LogNormal(y, a, b),
        lower, upper, location, scale);

    /// <inheritdoc cref="Densities.StudentT"/>
    public static Real StudentT(Reals lower, Reals upper, Reals degrees, Reals location, Reals scale) => Tails.Between(
        static (isUpper, y, a, b, c) => isUpper ? LogCcdf.StudentT(y, a, b, c) : LogCdf.StudentT(y, a, b, c),
        lower, upper, degrees, location, scale);

    /// <inheritdoc cref="Densities.Cauchy"/>
    public static Real Cauchy(Reals lower, Reals upper, Reals location, Reals scale) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.Cauchy(y, a, b) : LogCdf.Cauchy(y, a, b),
        lower, upper, location, scale);

    /// <inheritdoc cref="Densities.Laplace"/>
    public static Real Laplace(Reals lower, Reals upper, Reals location, Reals scale) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.Laplace(y, a, b) : LogCdf.Laplace(y, a, b),
        lower, upper, location, scale);

    /// <inheritdoc cref="Densities.Logistic"/>
    public static Real Logistic(Reals lower, Reals upper, Reals location, Reals scale) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.Logistic(y, a, b) : LogCdf.Logistic(y, a, b),
        lower, upper, location, scale);

    /// <inheritdoc cref="Densities.Uniform"/>
    public static Real Uniform(Reals lower, Reals upper, Reals least, Reals most) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.Uniform(y, a, b) : LogCdf.Uniform(y, a, b),
        lower, upper, least, most);

    /// <inheritdoc cref="Densities.Exponential"/>
    public static Real Exponential(Reals lower, Reals upper, Reals rate) => Tails.Between(
        static (isUpper, y, a, _, _) => isUpper ? LogCcdf.Exponential(y, a) : LogCdf.Exponential(y, a),
        lower, upper, rate);

    /// <inheritdoc cref="Densities.Gamma"/>
    public static Real Gamma(Reals lower, Reals upper, Reals shape, Reals rate) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.Gamma(y, a, b) : LogCdf.Gamma(y, a, b),
        lower, upper, shape, rate);

    /// <inheritdoc cref="Densities.InverseGamma"/>
    public static Real InverseGamma(Reals lower, Reals upper, Reals shape, Reals scale) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.InverseGamma(y, a, b) : LogCdf.InverseGamma(y, a, b),
        lower, upper, shape, scale);

    /// <inheritdoc cref="Densities.Weibull"/>
    public static Real Weibull(Reals lower, Reals upper, Reals shape, Reals scale) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.Weibull(y, a, b) : LogCdf.Weibull(y, a, b),
        lower, upper, shape, scale);

    /// <inheritdoc cref="Densities.Beta"/>
    public static Real Beta(Reals lower, Reals upper, Reals a, Reals b) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.Beta(y, a, b) : LogCdf.Beta(y, a, b),
        lower, upper, a, b);

    /// <inheritdoc cref="Densities.Binomial"/>
    public static Real Binomial(Reals lower, Reals upper, Reals trials, Reals probability) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.Binomial(y, a, b) : LogCdf.Binomial(y, a, b),
        lower, upper, trials, probability);

    /// <inheritdoc cref="Densities.Poisson"/>
    public static Real Poisson(Reals lower, Reals upper, Reals rate) => Tails.Between(
        static (isUpper, y, a, _, _) => isUpper ? LogCcdf.Poisson(y, a) : LogCdf.Poisson(y, a),
        lower, upper, rate);

    /// <inheritdoc cref="Densities.NegativeBinomial"/>
    public static Real NegativeBinomial(Reals lower, Reals upper, Reals mean, Reals dispersion) => Tails.Between(
        static (isUpper, y, a, b, _) => isUpper ? LogCcdf.NegativeBinomial(y, a, b) : LogCdf.NegativeBinomial(y, a, b),
        lower, upper, mean, dispersion);
}
