using System.Runtime.CompilerServices;
using static SteinPi.AutoDiff.Jet;

namespace SteinPi.AutoDiff;

/// <summary>The logarithms of the regularised incomplete gamma and beta functions, and of their complements.</summary>
/// <remarks>The smaller tail is computed directly, so it keeps its accuracy long after its probability would underflow.</remarks>
internal static class Incomplete
{
    // An iteration that has not settled by then gives NaN.
    private const int MostSteps = 500_000;

    // Within so many standard deviations of the mean, the steps grow as the root of the shape and their rounding swamps the derivatives.
    private const double LargeShape = 2000, Middle = 8;

    /// <summary>log P(a, x), or log Q(a, x) for the upper tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet LogGamma(Jet a, Jet x, bool upper)
    {
        if (x.Value is 0 or double.PositiveInfinity)
        {
            return Tails.Edge(isBelow: x.Value == 0, upper);
        }

        if (a.Value > LargeShape && Math.Abs(x.Value - a.Value) < Middle * Math.Sqrt(a.Value))
        {
            return Integrate(a, null, x - a, upper);
        }

        Jet logFront = IsNearMean(x.Value - a.Value, a.Value)
            ? (a * Log1pLessX((x - a) / a)) + (0.5 * Log(a)) - Special.LogSqrtTwoPi - BeyondStirling(a)
            : (a * Log(x)) - x - Jet.LogGamma(a);
        if (x.Value < a.Value + 1)
        {
            Jet term = 1 / a, sum = term;
            for (int n = 1; term.MattersTo(sum); n++)
            {
                term = n < MostSteps ? term * x / (a + n) : double.NaN;
                sum += term;
            }

            return Complement(logFront + Log(sum), upper);
        }

        var fraction = new ContinuedFraction(x + 1 - a);
        for (int n = 1; !fraction.HasConverged; n++)
        {
            fraction.Extend(n * (a - n), x - a + ((2.0 * n) + 1));
        }

        return Complement(logFront + Log(fraction.Value), !upper);
    }

    /// <summary>log Iₓ(a, b), or the log of its complement for the upper tail. The caller gives 1 − x too, since x may be near 1.</summary>
    public static Jet LogBeta(Jet a, Jet b, Jet x, Jet rest, bool upper)
    {
        if (x.Value == 0 || rest.Value == 0)
        {
            return Tails.Edge(isBelow: x.Value == 0, upper);
        }

        (Jet logX, Jet logRest) = x.Value < 0.5 ? (Log(x), Log1p(-x)) : (Log1p(-rest), Log(rest));
        Jet gap = (b * x) - (a * rest);
        if (Math.Min(a.Value, b.Value) > LargeShape && Math.Abs(gap.Value) < Middle / Math.Sqrt((1 / a.Value) + (1 / b.Value)))
        {
            return Integrate(a, b, gap, upper);
        }

        Jet logFront = IsNearMean(gap.Value, Math.Min(a.Value, b.Value))
            ? (a * Log1pLessX(gap / a)) + (b * Log1pLessX(-gap / b)) + (0.5 * (Log(a) + Log(b) - Log(a + b))) - Special.LogSqrtTwoPi
                + BeyondStirling(a + b) - BeyondStirling(a) - BeyondStirling(b)
            : (a * logX) + (b * logRest) - LogCompleteBeta(a, b);
        return IsLowerTail(a, b, x, rest)
            ? Complement(logFront + Log(BetaFraction(a, b, x, rest)), upper)
            : Complement(logFront + Log(BetaFraction(b, a, rest, x)), !upper);
    }

    /// <summary>Whether <see cref="BetaFraction"/> converges quickly. The halves keep its first denominator clear of 0.</summary>
    public static bool IsLowerTail(Jet a, Jet b, Jet x, Jet rest) => x.Value * (b.Value + 0.5) < rest.Value * (a.Value + 0.5);

    /// <summary>Iₓ(a, b)·B(a, b) / (xᵃ(1 − x)ᵇ), by DiDonato and Morris's continued fraction, in which x near 1 cancels nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet BetaFraction(Jet a, Jet b, Jet x, Jet rest)
    {
        Jet gap = (a * rest) - (b * x) + 1;
        var fraction = new ContinuedFraction(a / (a + 1) * gap);
        for (int m = 1; !fraction.HasConverged; m++)
        {
            Jet share = x / (a + ((2.0 * m) - 1)), mixed = m * (b - m) * share;
            fraction.Extend(
                (a + (m - 1)) * share * (a + b + (m - 1)) * mixed,
                m + mixed + ((a + m) / (a + ((2.0 * m) + 1)) * (gap + (m * (1 + rest)))));
        }

        return fraction.Value;
    }

    /// <summary>log B(a, b). Against a constant, the other argument may be huge without loss.</summary>
    public static Jet LogCompleteBeta(Jet a, Jet b) =>
        b.IsConstant() && b.Value <= a.Value ? Special.LogGamma(b.Value) - a.Apply<LogRisingFactorial>(b.Value)
        : a.IsConstant() && a.Value < b.Value ? LogCompleteBeta(b, a)
        : Jet.LogGamma(a) + Jet.LogGamma(b) - Jet.LogGamma(a + b);

    /// <summary>There, at a large shape, the powers and the gamma functions must cancel on paper and not in rounding.</summary>
    /// <summary>A tail of a beta, or with no b of a gamma, by double-exponential quadrature from its limit away from the mean.</summary>
    /// <remarks>The gap is (a + b)·x − a, or x − a. The steps are in its standard deviations, so nothing large cancels.</remarks>
    private static Jet Integrate(Jet a, Jet? b, Jet gap, bool upper)
    {
        const double Step = 1.0 / 16, First = -3.6, Last = 2.6;
        static Jet Shape(Jet shape, Jet offset) => (shape * Log1pLessX(offset / shape)) - Log1p(offset / shape);
        Jet spread = Jet.Exp(-0.5 * Log(b is { } second ? (1 / a) + (1 / second) : 1 / a)), sum = 0;
        for (double t = First; t < Last; t += Step)
        {
            double distance = Math.Exp(t - Math.Exp(-t));
            Jet offset = gap + ((gap.Value < 0 ? -distance : distance) * spread);
            sum += Step * distance * (1 + Math.Exp(-t)) * Jet.Exp(Shape(a, offset) + (b is { } other ? Shape(other, -offset) : 0));
        }

        Jet stirling = (b is { } last ? BeyondStirling(a + last) - BeyondStirling(last) : 0) - BeyondStirling(a);
        return Complement(Log(sum) + stirling - Special.LogSqrtTwoPi, upper == (gap.Value < 0));
    }

    private static bool IsNearMean(double gap, double shape) => shape >= Special.Asymptotic && Math.Abs(gap) < 0.9 * shape;

    private static Jet Complement(Jet logProbability, bool isWanted) => isWanted ? Log1mExp(logProbability) : logProbability;

    /// <summary>1 / (b₀ + a₁ / (b₁ + …)) by Steed's method, whose increments are products and so shrink with no rounding noise.</summary>
    private struct ContinuedFraction
    {
        private Jet _ratio, _increment;
        private int _steps;

        public ContinuedFraction(Jet first) => Value = _increment = _ratio = 1 / first;

        public Jet Value { get; private set; }

        public readonly bool HasConverged => !_increment.MattersTo(Value);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Extend(Jet numerator, Jet denominator)
        {
            Jet carried = numerator * _ratio;
            _ratio = 1 / (denominator + carried);
            _increment = ++_steps < MostSteps ? -carried * _ratio * _increment : double.NaN;
            Value += _increment;
        }
    }
}
