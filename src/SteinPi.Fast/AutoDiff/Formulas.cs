namespace SteinPi.AutoDiff;

/// <summary>The univariate log densities. Terms without y are grouped, because they are usually scalars.</summary>
internal static class Formulas
{
    private const double LogPi = Special.LogPi;

    public static Reals Normal(Reals y, Reals mean, Reals sd) =>
        Elementwise<NormalTerm>.Apply(Standardize(y, mean, sd), -Special.LogSqrtTwoPi - Log(sd));

    /// <summary>The sum of <see cref="Normal"/>, which under one standard deviation needs only a sum of squares.</summary>
    public static Real NormalSum(Reals y, Reals mean, Reals sd)
    {
        if (sd.IsVector || !(y.IsVector || mean.IsVector))
        {
            return Normal(y, mean, sd).Sum();
        }

        Reals deviation = Deviation(y, mean);
        Real squares = DotProduct.Apply(deviation, deviation), scale = sd.Scalar;
        return (-0.5 / (scale * scale) * squares) + (-deviation.Length * (Functions.Log(scale) + Special.LogSqrtTwoPi));
    }

    public static Reals LogNormal(Reals y, Reals location, Reals scale)
    {
        var support = new Support(y, Domain.Positive);
        Reals logY = Log(support.Inside);
        return support.Confine(Normal(logY, location, scale) - logY);
    }

    public static Reals StudentT(Reals y, Reals degrees, Reals location, Reals scale)
    {
        Reals constant = LogRising(0.5 * degrees, 0.5) - (0.5 * (Log(degrees) + LogPi)) - Log(scale);
        return constant - (0.5 * (degrees + 1) * Log1p(Square(Standardize(y, location, scale)) / degrees));
    }

    public static Reals Cauchy(Reals y, Reals location, Reals scale) =>
        -LogPi - Log(scale) - Log1p(Square(Standardize(y, location, scale)));

    public static Reals Laplace(Reals y, Reals location, Reals scale) =>
        -Log(2 * scale) - Elementwise<Absolute>.Apply(Standardize(y, location, scale));

    public static Reals Logistic(Reals y, Reals location, Reals scale)
    {
        Reals z = Standardize(y, location, scale);
        return z - (2 * Log1pExp(z)) - Log(scale);
    }

    public static Reals Uniform(Reals y, Reals lower, Reals upper) =>
        NonNegative(y - lower, NonNegative(upper - y, -Log(upper - lower)));

    public static Reals Exponential(Reals y, Reals rate) => NonNegative(y, Log(rate) - (rate * y));

    public static Reals Gamma(Reals y, Reals shape, Reals rate)
    {
        var support = new Support(y, Domain.NonNegative);
        return support.Confine((shape * Log(rate)) - LogGamma(shape) + TimesLog(shape - 1, support.Inside) - (rate * support.Inside));
    }

    public static Reals InverseGamma(Reals y, Reals shape, Reals scale)
    {
        var support = new Support(y, Domain.Positive);
        return support.Confine((shape * Log(scale)) - LogGamma(shape) - ((shape + 1) * Log(support.Inside)) - (scale / support.Inside));
    }

    public static Reals Weibull(Reals y, Reals shape, Reals scale)
    {
        var support = new Support(y, Domain.NonNegative);
        Reals z = support.Inside / scale;
        return support.Confine(Log(shape) - (shape * Log(scale)) + TimesLog(shape - 1, support.Inside) - WeibullHazard(z, shape));
    }

    /// <summary>z^shape. Exp and Log have vector forms, but only Power has derivatives at z = 0.</summary>
    public static Reals WeibullHazard(Reals z, Reals shape) =>
        z.IsIn(Domain.Positive) ? Exp(shape * Log(z)) : Elementwise<Power>.Apply(z, shape);

    public static Reals Beta(Reals y, Reals a, Reals b)
    {
        var support = new Support(y, Domain.Probability);
        return support.Confine(
            LogGamma(a + b) - LogGamma(a) - LogGamma(b) + TimesLog(a - 1, support.Inside) + TimesLog(b - 1, 1 - support.Inside));
    }

    public static Reals Bernoulli(Reals y, Reals probability) => Binomial(y, 1, probability);

    public static Reals BernoulliLogit(Reals y, Reals logOdds) => Elementwise<LogitOutcome>.Apply(logOdds, y);

    public static Reals Binomial(Reals y, Reals trials, Reals probability) =>
        LogChoose(trials, y) + TimesLog(AtLeastZero(y), probability) + TimesLog(AtLeastZero(trials - y), 1 - probability);

    public static Reals BinomialLogit(Reals y, Reals trials, Reals logOdds) =>
        LogChoose(trials, y) + (y * logOdds) - (trials * Log1pExp(logOdds));

    public static Reals Poisson(Reals y, Reals rate) => TimesLog(AtLeastZero(y), rate) - rate - LogFactorial(y);

    public static Reals PoissonLog(Reals y, Reals logRate) => (y * logRate) - Exp(logRate) - LogFactorial(y);

    public static Reals NegativeBinomial(Reals y, Reals mean, Reals dispersion)
    {
        Reals count = AtLeastZero(y), ratio = dispersion.IsVector ? mean / dispersion : mean * (1 / dispersion.Scalar);
        return LogRising(dispersion, count) - LogFactorial(y) + TimesLog(count, mean) - (count * Log(dispersion))
            - ((count + dispersion) * Log1p(ratio));
    }

    public static Reals NegativeBinomialLog(Reals y, Reals logMean, Reals dispersion)
    {
        Reals count = AtLeastZero(y), logOdds = logMean - Log(dispersion);
        return LogRising(dispersion, count) - LogFactorial(y) + (count * logOdds) - ((count + dispersion) * Log1pExp(logOdds));
    }

    public static Reals BetaBinomial(Reals y, Reals trials, Reals a, Reals b) =>
        LogChoose(trials, y) + LogRising(a, AtLeastZero(y)) + LogRising(b, AtLeastZero(trials - y)) - LogRising(a + b, trials);

    public static Reals ZeroInflated(Reals y, Reals zeroProbability, Reals logProbabilities)
    {
        Reals extra = NonNegative(-Elementwise<Absolute>.Apply(y), Log(zeroProbability));

        // The product is NaN for a negative probability, which the positive counts would otherwise not notice.
        Reals logRest = Log1p(-zeroProbability) + TimesLog(0, zeroProbability);
        return Elementwise<LogAddExp>.Apply(extra, logRest + logProbabilities);
    }

    public static Reals IfLess(Reals a, Reals b, Reals then, Reals otherwise)
    {
        Reals isLess = Elementwise<Less>.Apply(a, b);
        return Elementwise<Gate>.Apply(then, isLess) + Elementwise<Gate>.Apply(otherwise, 1 - isLess);
    }

    public static Reals Log1pExp(Reals x) => Elementwise<LogAddExp>.Apply(x, 0);

    /// <summary>log Γ(a + n) − log Γ(a). One modest a needs its log Γ only once, and loses little in the difference.</summary>
    public static Reals LogRising(Reals a, Reals n) =>
        !a.IsVector && a.Scalar < 1e5 ? LogGamma(a + n) - LogGamma(a) : Elementwise<LogRisingFactorial>.Apply(a, n);

    /// <summary>a·log b, with 0·log 0 = 0.</summary>
    public static Reals TimesLog(Reals a, Reals b) => Elementwise<TimesLog>.Apply(a, b);

    private static Reals Deviation(Reals y, Reals location) => location.IsZero ? y : y - location;

    private static Reals Standardize(Reals y, Reals location, Reals scale)
    {
        Reals deviation = Deviation(y, location);
        return scale.IsVector || !deviation.IsVector ? deviation / scale : deviation * (1 / scale.Scalar);
    }

    /// <summary>A negative count has −∞ from its factorial, which no other term may turn into NaN.</summary>
    private static Reals AtLeastZero(Reals count) => count.IsIn(Domain.NonNegative) ? count : Elementwise<Maximum>.Apply(count, 0);

    private static Reals LogChoose(Reals n, Reals k) => LogFactorial(n) - LogFactorial(k) - LogFactorial(n - k);

    private static Reals NonNegative(Reals x, Reals logDensity) => Elementwise<WhereNonNegative>.Apply(logDensity, x);

    private static Reals Square(Reals x) => Elementwise<Square>.Apply(x);

    private static Reals Exp(Reals x) => Elementwise<Exponential>.Apply(x);

    private static Reals Log(Reals x) => Elementwise<Logarithm>.Apply(x);

    private static Reals Log1p(Reals x) => Elementwise<LogarithmOfOnePlus>.Apply(x);

    private static Reals LogGamma(Reals x) => Elementwise<LogGammaFunction>.Apply(x);

    private static Reals LogFactorial(Reals x) => Elementwise<LogFactorial>.Apply(x);

    /// <summary>Gives −∞, with no slope, for outcomes outside a range. The formula sees a harmless one in their place.</summary>
    private readonly struct Support
    {
        private readonly Reals _isOutside;

        public Support(Reals y, Domain domain)
        {
            _isOutside = y.IsIn(domain) ? 0 : Elementwise<Less>.Apply(y, domain.Least) + Elementwise<Less>.Apply(domain.Most, y);
            Inside = _isOutside.IsZero ? y : IfLess(0, _isOutside, 0.5, y);
        }

        public Reals Inside { get; }

        public Reals Confine(Reals logDensity) => _isOutside.IsZero ? logDensity : NonNegative(0 - _isOutside, logDensity);
    }
}
