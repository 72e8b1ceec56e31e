using System.Runtime.CompilerServices;
using static SteinPi.AutoDiff.Jet;

namespace SteinPi.AutoDiff;

/// <summary>log P(Y ≤ y) for each distribution, or log P(Y &gt; y) for the upper tail. y is finite, and the parameters valid.</summary>
internal static class Tails
{
    public delegate Jet Formula(Jet y, Jet a, Jet b, bool upper);

    /// <summary>One tail of a distribution, at scalars.</summary>
    public delegate Real Side(bool upper, Real y, Real a, Real b, Real c);

    /// <summary>Sums a formula over the elements. The distribution is named by the calling method.</summary>
    /// <returns>NaN if an argument is outside its domain. Any y is valid but NaN.</returns>
    public static Real Sum(Formula formula, bool upper, Reals y, Reals a, Reals b = default, [CallerMemberName] string name = "") =>
        AreValid(name, upper, [y, a, b]) ? Total(Tail.Of(formula, upper, name), y, a, b) : double.NaN;

    /// <summary>Censored normal and survival data are the commonest, and ordinary ones need only vector operations.</summary>
    public static Real SumNormal(bool upper, Reals y, Reals mean, Reals sd, bool isLog, [CallerMemberName] string name = "")
    {
        if (!y.IsIn(isLog ? Domain.Positive : Domain.Finite) || !AreValid(name, upper, [y, mean, sd]))
        {
            return Sum(isLog ? LogNormal : Normal, upper, y, mean, sd, name);
        }

        y = isLog ? Elementwise<Logarithm>.Apply(y) : y;
        return Elementwise<LogNormalIntegral>.Apply((upper ? mean - y : y - mean) / sd).Sum();
    }

    /// <inheritdoc cref="SumNormal"/>
    public static Real SumWeibull(bool upper, Reals y, Reals shape, Reals scale) =>
        upper && y.IsIn(Domain.Positive) && AreValid(nameof(Weibull), upper, [y, shape, scale])
        && Formulas.WeibullHazard(y / scale, shape).Sum() is var hazard && hazard < double.PositiveInfinity
            ? -hazard
            : Sum(Weibull, upper, y, shape, scale, nameof(Weibull));

    /// <summary>The t has one argument more than a jet has variables, so it is standardised on the tape.</summary>
    public static Real SumStudentT(bool upper, Reals y, Reals degrees, Reals location, Reals scale) =>
        AreValid(nameof(StudentT), upper, [y, degrees, location, scale])
            ? Total(Tail.Of(StudentT, upper, nameof(StudentT)), (y - location) / scale, degrees, default)
            : double.NaN;

    /// <summary>
    /// log P(lower &lt; Y ≤ upper), summed over the elements. It is a difference of lower tails while the interval starts below the
    /// median, and otherwise of upper tails, so that neither has rounded to 1.
    /// </summary>
    public static Real Between(Side side, Reals lower, Reals upper, Reals a, Reals b = default, Reals c = default)
    {
        Real total = 0;
        for (int i = 0, count = Reals.CommonCount([lower, upper, a, b, c]); i < count; i++)
        {
            Real below = side(false, lower[i], a[i], b[i], c[i]);

            // A trace takes both ways, and chooses in each lane.
            bool isLow = below.Primal < -Math.Log(2), takesBoth = below.IsObserved;
            Real low = isLow || takesBoth ? Functions.LogDiffExp(side(false, upper[i], a[i], b[i], c[i]), below) : 0;
            Real high = !isLow || takesBoth
                ? Functions.LogDiffExp(side(true, lower[i], a[i], b[i], c[i]), side(true, upper[i], a[i], b[i], c[i]))
                : 0;
            total += takesBoth ? Functions.IfLess(below, -Math.Log(2), low, high) : isLow ? low : high;
        }

        return total;
    }

    /// <summary>The tail at a y that lies below all of the distribution, or else above it.</summary>
    public static Jet Edge(bool isBelow, bool upper) => isBelow == upper ? 0 : double.NegativeInfinity;

    public static Jet Normal(Jet y, Jet mean, Jet sd, bool upper) => Standardize(y, mean, sd, upper).Apply<LogNormalIntegral>();

    public static Jet LogNormal(Jet y, Jet location, Jet scale, bool upper) =>
        y.Value <= 0 ? Edge(isBelow: true, upper) : Normal(Log(y), location, scale, upper);

    public static Jet Cauchy(Jet y, Jet location, Jet scale, bool upper)
    {
        Jet z = Standardize(y, location, scale, upper);
        return z.Value < -1 ? Log(Turns(-1 / z)) : z.Value > 1 ? Log1p(-Turns(1 / z)) : Log(0.5 + Turns(z));

        static Jet Turns(Jet slope) => 1 / Math.PI * slope.Apply<Arctangent>();
    }

    public static Jet Laplace(Jet y, Jet location, Jet scale, bool upper)
    {
        Jet z = Standardize(y, location, scale, upper);
        return z.Value < 0 ? z - Math.Log(2) : Log1p(-0.5 * Exp(-z));
    }

    public static Jet Logistic(Jet y, Jet location, Jet scale, bool upper) => -Standardize(y, location, scale, !upper).Apply<LogAddExp>();

    public static Jet Uniform(Jet y, Jet low, Jet high, bool upper) => y.Value <= low.Value || y.Value >= high.Value
        ? Edge(y.Value <= low.Value, upper)
        : Log((upper ? high - y : y - low) / (high - low));

    public static Jet Exponential(Jet y, Jet rate, Jet _, bool upper) =>
        y.Value <= 0 ? Edge(isBelow: true, upper) : upper ? -(rate * y) : Failure(Log(rate) + Log(y));

    public static Jet Weibull(Jet y, Jet shape, Jet scale, bool upper)
    {
        Jet logHazard = shape * Log(y / scale);
        return y.Value <= 0 ? Edge(isBelow: true, upper) : upper ? -Exp(logHazard) : Failure(logHazard);
    }

    public static Jet Gamma(Jet y, Jet shape, Jet rate, bool upper) => Incomplete.LogGamma(shape, y.Value <= 0 ? 0 : rate * y, upper);

    public static Jet InverseGamma(Jet y, Jet shape, Jet scale, bool upper) =>
        Incomplete.LogGamma(shape, y.Value <= 0 ? double.PositiveInfinity : scale / y, !upper);

    public static Jet Beta(Jet y, Jet a, Jet b, bool upper) =>
        y.Value is <= 0 or >= 1 ? Edge(y.Value <= 0, upper) : Incomplete.LogBeta(a, b, y, 1 - y, upper);

    public static Jet Binomial(Jet y, Jet trials, Jet probability, bool upper) => y.Value < 0 || y.Value >= trials.Value
        ? Edge(y.Value < 0, upper)
        : Incomplete.LogBeta(Math.Floor(y.Value) + 1, trials.Value - Math.Floor(y.Value), probability, 1 - probability, !upper);

    public static Jet Poisson(Jet y, Jet rate, Jet _, bool upper) =>
        y.Value < 0 ? Edge(isBelow: true, upper) : Incomplete.LogGamma(Math.Floor(y.Value) + 1, rate, !upper);

    public static Jet NegativeBinomial(Jet y, Jet mean, Jet dispersion, bool upper) => y.Value < 0
        ? Edge(isBelow: true, upper)
        : Incomplete.LogBeta(dispersion, Math.Floor(y.Value) + 1, dispersion / (mean + dispersion), mean / (mean + dispersion), upper);

    private static Jet StudentT(Jet z, Jet degrees, Jet _, bool upper)
    {
        z = upper ? -z : z;
        Jet half = 0.5 * degrees, total = degrees + (z * z), x = z * z / total, rest = degrees / total;
        if (!Incomplete.IsLowerTail(0.5, half, x, rest))
        {
            Jet logTail = Incomplete.LogBeta(half, 0.5, rest, x, upper: false) - Math.Log(2);
            return z.Value < 0 ? logTail : Log1mExp(logTail);
        }

        // In the middle, z carries the sign that √x would lose, which keeps the slope at z = 0.
        Jet front = z * Exp((half * Log1p(-x)) - (0.5 * Log(total)) - Incomplete.LogCompleteBeta(half, 0.5));
        return Log(0.5 + (0.5 * front * Incomplete.BetaFraction(0.5, half, x, rest)));
    }

    /// <summary>In a symmetric distribution, the upper tail at z is the lower tail at −z.</summary>
    private static Jet Standardize(Jet y, Jet location, Jet scale, bool upper) => (upper ? location - y : y - location) / scale;

    /// <summary>log(1 − e⁻ʰ) from the logarithm of the cumulative hazard h, which itself may underflow.</summary>
    private static Jet Failure(Jet logHazard)
    {
        double hazard = Math.Exp(Math.Min(logHazard.Value, 10)), slope = hazard / Special.Expm1(hazard);
        return hazard < 1e-17 ? logHazard : logHazard.Chain(Special.Log1mExp(-hazard), slope, slope * (1 - hazard - slope));
    }

    private static bool AreValid(string name, bool upper, ReadOnlySpan<Reals> arguments)
    {
        Explanation.Current?.Audit?.NoteTail(arguments[0]);
        Signature signature = Signature.Of(name);
        Signature.RequireOneLength(name, arguments);
        if (arguments[0].IsIn(Domain.Number) && signature.SurelyAdmits(arguments))
        {
            return true;
        }

        Span<double> values = stackalloc double[arguments.Length];
        for (int i = 0, count = Reals.CommonCount(arguments); i < count; i++)
        {
            Reals.ReadValues(arguments, i, values);
            if (signature.FindFault(values, Domain.Number) is var (k, demand))
            {
                Explanation.Current?.NoteArgument(Call(upper, signature), signature.Arguments[k].Name, arguments[k], i, demand);
                return false;
            }
        }

        // A trace must see that the arguments stay valid.
        return signature.Guard(arguments);
    }

    private static string Call(bool upper, Signature signature) => $"{(upper ? nameof(LogCcdf) : nameof(LogCdf))}.{signature}";

    private static Real Total(Tail tail, Reals ys, Reals firsts, Reals seconds)
    {
        Real total = 0;
        for (int i = 0, count = Reals.CommonCount([ys, firsts, seconds]); i < count; i++)
        {
            (Real y, Real a, Real b) = (ys[i], firsts[i], seconds[i]);
            Jet term = tail.At(Seed(y.Primal, y.IsVariable, 0), Seed(a.Primal, a.IsVariable, 1), Seed(b.Primal, b.IsVariable, 2));
            if ((y.IsObserved || a.IsObserved || b.IsObserved) && Tape.Current.Observer is Tracer tracer)
            {
                total += tail.Trace(tracer, term.Value, [tracer[y], tracer[a], tracer[b]]);
            }
            else if (!double.IsFinite(term.Value))
            {
                Explanation.Current?.NoteEmptyTail(Call(tail.IsUpper, Signature.Of(tail.Name)), term.Value, count > 1 ? i : null);
                return term.Value;
            }
            else
            {
                total += term.IsConstant() ? term.Value : term.Record(y, a, b);
            }
        }

        return total;
    }
}
