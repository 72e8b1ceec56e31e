namespace SteinPi.AutoDiff;

/// <summary>The univariate log densities. Terms without y are grouped, because they are usually scalars.</summary>
internal static class Formulas
{
    private const double LogPi = 1.1447298858494001741;

    public static Reals Normal(in Reals y, in Reals mean, in Reals sd) =>
        Elementwise<Gaussian>.Apply(Standardize(y, mean, sd), -Special.LogSqrtTwoPi - Log(sd));

    public static Reals LogNormal(in Reals y, in Reals location, in Reals scale)
    {
        Reals logY = Log(y);
        return Normal(logY, location, scale) - logY;
    }

    public static Reals StudentT(in Reals y, in Reals degrees, in Reals location, in Reals scale)
    {
        Reals power = 0.5 * (degrees + 1);
        Reals constant = LogGamma(power) - LogGamma(0.5 * degrees) - (0.5 * (Log(degrees) + LogPi)) - Log(scale);
        return constant - (power * Log1p(Square(Standardize(y, location, scale)) / degrees));
    }

    public static Reals Cauchy(in Reals y, in Reals location, in Reals scale) =>
        -LogPi - Log(scale) - Log1p(Square(Standardize(y, location, scale)));

    public static Reals Laplace(in Reals y, in Reals location, in Reals scale) =>
        -Log(2 * scale) - Elementwise<Absolute>.Apply(Standardize(y, location, scale));

    public static Reals Logistic(in Reals y, in Reals location, in Reals scale)
    {
        Reals z = Standardize(y, location, scale);
        return z - (2 * Log1pExp(z)) - Log(scale);
    }

    public static Reals Uniform(in Reals y, in Reals lower, in Reals upper) =>
        NonNegative(y - lower, NonNegative(upper - y, -Log(upper - lower)));

    public static Reals Exponential(in Reals y, in Reals rate) => NonNegative(y, Log(rate) - (rate * y));

    public static Reals Gamma(in Reals y, in Reals shape, in Reals rate) =>
        (shape * Log(rate)) - LogGamma(shape) + TimesLog(shape - 1, y) - (rate * y);

    public static Reals InverseGamma(in Reals y, in Reals shape, in Reals scale) =>
        (shape * Log(scale)) - LogGamma(shape) - ((shape + 1) * Log(y)) - (scale / y);

    public static Reals Weibull(in Reals y, in Reals shape, in Reals scale)
    {
        Reals z = y / scale;
        return Log(shape) - Log(scale) + TimesLog(shape - 1, z) - Elementwise<Power>.Apply(z, shape);
    }

    public static Reals Beta(in Reals y, in Reals a, in Reals b) =>
        LogGamma(a + b) - LogGamma(a) - LogGamma(b) + TimesLog(a - 1, y) + TimesLog(b - 1, 1 - y);

    public static Reals Bernoulli(in Reals y, in Reals probability) => Binomial(y, 1, probability);

    public static Reals BernoulliLogit(in Reals y, in Reals logOdds) => Elementwise<LogitOutcome>.Apply(logOdds, y);

    public static Reals Binomial(in Reals y, in Reals trials, in Reals probability) =>
        LogChoose(trials, y) + TimesLog(y, probability) + TimesLog(trials - y, 1 - probability);

    public static Reals BinomialLogit(in Reals y, in Reals trials, in Reals logOdds) =>
        LogChoose(trials, y) + (y * logOdds) - (trials * Log1pExp(logOdds));

    public static Reals Poisson(in Reals y, in Reals rate) => TimesLog(y, rate) - rate - LogFactorial(y);

    public static Reals PoissonLog(in Reals y, in Reals logRate) => (y * logRate) - Exp(logRate) - LogFactorial(y);

    public static Reals NegativeBinomial(in Reals y, in Reals mean, in Reals dispersion) =>
        LogGamma(y + dispersion) - LogGamma(dispersion) - LogFactorial(y)
        + TimesLog(y, mean / (mean + dispersion)) - (dispersion * Log1p(mean / dispersion));

    /// <summary>a·log b, with 0·log 0 = 0.</summary>
    public static Reals TimesLog(in Reals a, in Reals b) => Elementwise<TimesLog>.Apply(a, b);

    private static Reals Standardize(in Reals y, in Reals location, in Reals scale)
    {
        Reals deviation = location is { IsVector: false, Scalar: { IsVariable: false, Value: 0 } } ? y : y - location;
        return scale.IsVector || !deviation.IsVector ? deviation / scale : deviation * (1 / scale.Scalar);
    }

    private static Reals LogChoose(in Reals n, in Reals k) => LogFactorial(n) - LogFactorial(k) - LogFactorial(n - k);

    private static Reals NonNegative(in Reals x, in Reals logDensity) => Elementwise<WhereNonNegative>.Apply(logDensity, x);

    private static Reals Square(in Reals x) => Elementwise<Square>.Apply(x);

    private static Reals Exp(in Reals x) => Elementwise<Exponential>.Apply(x);

    private static Reals Log(in Reals x) => Elementwise<Logarithm>.Apply(x);

    private static Reals Log1p(in Reals x) => Elementwise<LogarithmOfOnePlus>.Apply(x);

    private static Reals Log1pExp(in Reals x) => Elementwise<LogAddExp>.Apply(x, 0);

    private static Reals LogGamma(in Reals x) => Elementwise<LogGammaFunction>.Apply(x);

    private static Reals LogFactorial(in Reals x) => Elementwise<LogFactorial>.Apply(x);
}
