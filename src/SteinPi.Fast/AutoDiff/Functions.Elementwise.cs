namespace SteinPi.AutoDiff;

// The functions that apply to a scalar, or to each element of a vector.
public static partial class Functions
{
    /// <summary>eˣ.</summary>
    public static Real Exp(Real x) => Elementwise<Exponential>.Apply(x);

    /// <inheritdoc cref="Exp(Real)"/>
    public static RealVector Exp(RealVector x) => Elementwise<Exponential>.Map(x).Vector;

    /// <summary>eˣ − 1, accurate near 0.</summary>
    public static Real Expm1(Real x) => Elementwise<ExponentialMinusOne>.Apply(x);

    /// <inheritdoc cref="Expm1(Real)"/>
    public static RealVector Expm1(RealVector x) => Elementwise<ExponentialMinusOne>.Map(x).Vector;

    /// <summary>The natural logarithm.</summary>
    public static Real Log(Real x) => Elementwise<Logarithm>.Apply(x);

    /// <inheritdoc cref="Log(Real)"/>
    public static RealVector Log(RealVector x) => Elementwise<Logarithm>.Map(x).Vector;

    /// <summary>log(1 + x), accurate near 0.</summary>
    public static Real Log1p(Real x) => Elementwise<LogarithmOfOnePlus>.Apply(x);

    /// <inheritdoc cref="Log1p(Real)"/>
    public static RealVector Log1p(RealVector x) => Elementwise<LogarithmOfOnePlus>.Map(x).Vector;

    /// <summary>√x.</summary>
    public static Real Sqrt(Real x) => Elementwise<SquareRoot>.Apply(x);

    /// <inheritdoc cref="Sqrt(Real)"/>
    public static RealVector Sqrt(RealVector x) => Elementwise<SquareRoot>.Map(x).Vector;

    /// <summary>x².</summary>
    public static Real Square(Real x) => Elementwise<Square>.Apply(x);

    /// <inheritdoc cref="Square(Real)"/>
    public static RealVector Square(RealVector x) => Elementwise<Square>.Map(x).Vector;

    /// <summary>|x|, with slope 0 at 0.</summary>
    public static Real Abs(Real x) => Elementwise<Absolute>.Apply(x);

    /// <inheritdoc cref="Abs(Real)"/>
    public static RealVector Abs(RealVector x) => Elementwise<Absolute>.Map(x).Vector;

    /// <summary>The sine.</summary>
    public static Real Sin(Real x) => Elementwise<Sine>.Apply(x);

    /// <inheritdoc cref="Sin(Real)"/>
    public static RealVector Sin(RealVector x) => Elementwise<Sine>.Map(x).Vector;

    /// <summary>The cosine.</summary>
    public static Real Cos(Real x) => Elementwise<Cosine>.Apply(x);

    /// <inheritdoc cref="Cos(Real)"/>
    public static RealVector Cos(RealVector x) => Elementwise<Cosine>.Map(x).Vector;

    /// <summary>The arctangent.</summary>
    public static Real Atan(Real x) => Elementwise<Arctangent>.Apply(x);

    /// <inheritdoc cref="Atan(Real)"/>
    public static RealVector Atan(RealVector x) => Elementwise<Arctangent>.Map(x).Vector;

    /// <summary>The hyperbolic tangent.</summary>
    public static Real Tanh(Real x) => Elementwise<HyperbolicTangent>.Apply(x);

    /// <inheritdoc cref="Tanh(Real)"/>
    public static RealVector Tanh(RealVector x) => Elementwise<HyperbolicTangent>.Map(x).Vector;

    /// <summary>log Γ(x), for x &gt; 0.</summary>
    public static Real LogGamma(Real x) => Elementwise<LogGammaFunction>.Apply(x);

    /// <inheritdoc cref="LogGamma(Real)"/>
    public static RealVector LogGamma(RealVector x) => Elementwise<LogGammaFunction>.Map(x).Vector;

    /// <summary>The logistic function 1 / (1 + e⁻ˣ).</summary>
    public static Real InvLogit(Real x) => Elementwise<Logistic>.Apply(x);

    /// <inheritdoc cref="InvLogit(Real)"/>
    public static RealVector InvLogit(RealVector x) => Elementwise<Logistic>.Map(x).Vector;

    /// <summary>The log odds, log(x / (1 − x)).</summary>
    public static Real Logit(Real x) => Log(x) - Log1p(-x);

    /// <inheritdoc cref="Logit(Real)"/>
    public static RealVector Logit(RealVector x) => Log(x) - Log1p(-x);

    /// <summary>log(1 + eˣ), without overflow.</summary>
    public static Real Log1pExp(Real x) => LogSumExp(x, 0);

    /// <inheritdoc cref="Log1pExp(Real)"/>
    public static RealVector Log1pExp(RealVector x) => LogSumExp(x, 0);

    /// <summary>The logarithm of the logistic function, accurate in both tails.</summary>
    public static Real LogInvLogit(Real x) => -Log1pExp(-x);

    /// <inheritdoc cref="LogInvLogit(Real)"/>
    public static RealVector LogInvLogit(RealVector x) => -Log1pExp(-x);

    /// <summary>The standard normal distribution function Φ(x).</summary>
    public static Real Phi(Real x) => Exp(LogPhi(x));

    /// <inheritdoc cref="Phi(Real)"/>
    public static RealVector Phi(RealVector x) => Exp(LogPhi(x));

    /// <summary>log Φ(x), accurate in both tails.</summary>
    public static Real LogPhi(Real x) => Elementwise<LogNormalIntegral>.Apply(x);

    /// <inheritdoc cref="LogPhi(Real)"/>
    public static RealVector LogPhi(RealVector x) => Elementwise<LogNormalIntegral>.Map(x).Vector;

    /// <summary>aᵇ.</summary>
    public static Real Pow(Real a, Real b) => Elementwise<Power>.Apply(a, b);

    /// <inheritdoc cref="Pow(Real, Real)"/>
    public static RealVector Pow(RealVector a, Reals b) => Elementwise<Power>.Map(a, b).Vector;

    /// <inheritdoc cref="Pow(Real, Real)"/>
    public static RealVector Pow(Real a, RealVector b) => Elementwise<Power>.Map(a, b).Vector;

    /// <summary>log(eᵃ + eᵇ), with derivatives that stay finite however far apart a and b are.</summary>
    public static Real LogSumExp(Real a, Real b) => Elementwise<LogAddExp>.Apply(a, b);

    /// <inheritdoc cref="LogSumExp(Real, Real)"/>
    public static RealVector LogSumExp(RealVector a, Reals b) => Elementwise<LogAddExp>.Map(a, b).Vector;

    /// <inheritdoc cref="LogSumExp(Real, Real)"/>
    public static RealVector LogSumExp(Real a, RealVector b) => Elementwise<LogAddExp>.Map(a, b).Vector;

    /// <summary>log(eᵃ − eᵇ) for a ≥ b, such as the log probability of an interval from those of two tails.</summary>
    public static Real LogDiffExp(Real a, Real b) => Elementwise<LogSubtractExp>.Apply(a, b);

    /// <inheritdoc cref="LogDiffExp(Real, Real)"/>
    public static RealVector LogDiffExp(RealVector a, Reals b) => Elementwise<LogSubtractExp>.Map(a, b).Vector;

    /// <inheritdoc cref="LogDiffExp(Real, Real)"/>
    public static RealVector LogDiffExp(Real a, RealVector b) => Elementwise<LogSubtractExp>.Map(a, b).Vector;

    /// <summary>The larger of a and b.</summary>
    public static Real Max(Real a, Real b) => Elementwise<Maximum>.Apply(a, b);

    /// <inheritdoc cref="Max(Real, Real)"/>
    public static RealVector Max(RealVector a, Reals b) => Elementwise<Maximum>.Map(a, b).Vector;

    /// <inheritdoc cref="Max(Real, Real)"/>
    public static RealVector Max(Real a, RealVector b) => Elementwise<Maximum>.Map(a, b).Vector;

    /// <summary>The smaller of a and b.</summary>
    public static Real Min(Real a, Real b) => -Max(-a, -b);

    /// <inheritdoc cref="Min(Real, Real)"/>
    public static RealVector Min(RealVector a, Reals b) => -Max(-a, -b);

    /// <inheritdoc cref="Min(Real, Real)"/>
    public static RealVector Min(Real a, RealVector b) => Min(b, a);
}
