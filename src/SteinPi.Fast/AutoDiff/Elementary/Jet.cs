using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>A number with its first and second derivatives in three variables.</summary>
/// <remarks>A long iteration on jets leaves a few nodes on the tape, where one on <see cref="Real"/> would leave hundreds.</remarks>
internal readonly struct Jet
{
    private const double Epsilon = 1.2e-16;

    // Lane k holds ∂/∂xₖ, ∂²/∂xₖ² and ∂²/∂xₖ∂xₖ₊₁, with x₃ = x₀.
    private readonly Vector256<double> _slope, _square, _cross;

    private Jet(double value, Vector256<double> slope = default, Vector256<double> square = default, Vector256<double> cross = default) =>
        (Value, _slope, _square, _cross) = (value, slope, square, cross);

    public double Value { get; }

    public static implicit operator Jet(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator +(Jet a, Jet b) => new(a.Value + b.Value, a._slope + b._slope, a._square + b._square, a._cross + b._cross);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator -(Jet a, Jet b) => new(a.Value - b.Value, a._slope - b._slope, a._square - b._square, a._cross - b._cross);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator -(Jet a) => -1 * a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator *(double a, Jet b) => new(a * b.Value, a * b._slope, a * b._square, a * b._cross);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator *(Jet a, Jet b) => new(
        a.Value * b.Value,
        (a.Value * b._slope) + (b.Value * a._slope),
        (a.Value * b._square) + (b.Value * a._square) + (2 * a._slope * b._slope),
        (a.Value * b._cross) + (b.Value * a._cross) + Cross(a._slope, b._slope));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator /(Jet a, Jet b)
    {
        double value = a.Value / b.Value, r = 1 / b.Value;
        Vector256<double> slope = r * (a._slope - (value * b._slope));
        return new(
            value,
            slope,
            r * (a._square - (value * b._square) - (2 * slope * b._slope)),
            r * (a._cross - (value * b._cross) - Cross(slope, b._slope)));
    }

    /// <summary>The variable numbered 0, 1 or 2, or a constant if the scalar is one.</summary>
    public static Jet Seed(double value, bool isVariable, int number) =>
        new(value, Vector256<double>.Zero.WithElement(number, isVariable ? 1 : 0));

    // Dividing the slopes first keeps 1/x² from overflowing.
    public static Jet Log(Jet x) =>
        new Jet(1, x._slope / x.Value, x._square / x.Value, x._cross / x.Value).Chain(Math.Log(x.Value), 1, -1);

    public static Jet Exp(Jet x) => x.Apply<Exponential>();

    public static Jet Log1p(Jet x) => x.Apply<LogarithmOfOnePlus>();

    /// <summary>log(1 − eˣ).</summary>
    public static Jet Log1mExp(Jet x)
    {
        double slope = -1 / Special.Expm1(-x.Value);
        return x.Chain(Special.Log1mExp(x.Value), slope, slope * (1 - slope));
    }

    public static Jet LogGamma(Jet x) => x.IsConstant() ? Special.LogGamma(x.Value) : x.Apply<LogGammaFunction>();

    /// <summary>log(1 + x) − x, which keeps its digits near 0.</summary>
    public static Jet Log1pLessX(Jet x)
    {
        double u = x.Value, s = u / (2 + u), series = 0;
        for (int k = 25; k > 1 && Math.Abs(u) < 0.25; k -= 2)
        {
            series = (series + (2.0 / k)) * s * s;
        }

        return x.Chain(Math.Abs(u) < 0.25 ? s * (series - u) : Special.Log1p(u) - u, -u / (1 + u), -1 / ((1 + u) * (1 + u)));
    }

    /// <summary>What log Γ(x) has beyond Stirling's formula, for an x of at least <see cref="Special.Asymptotic"/>.</summary>
    public static Jet BeyondStirling(Jet x)
    {
        Simd64 r = 1 / x.Value;
        return x.Chain(Special.LogGammaSeries(r).Value, -Special.DigammaSeries(r).Value, (r * Special.TrigammaSeries(r)).Value);
    }

    public double Slope(int i) => _slope[i];

    public double Curvature(int i, int j) => i == j ? _square[i] : _cross[(i + 1) % 3 == j ? i : j];

    /// <summary>A function of this, with a constant second argument.</summary>
    public Jet Apply<TFunction>(double second = 0)
        where TFunction : struct, IFunction
    {
        Simd64 memo = default, value = TFunction.Value<Simd64>(Value, second, ref memo);
        Partials<Simd64> d = TFunction.Differentiate<Simd64>(Value, second, value, memo);
        return Chain(value.Value, d.A.Value, d.AA.Value);
    }

    /// <summary>f of this, from f, f′ and f″ at its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jet Chain(double value, double first, double second) => new(
        value, first * _slope, (first * _square) + (second * _slope * _slope), (first * _cross) + (second * _slope * Rotate(_slope)));

    public bool IsConstant() => (_slope | _square | _cross) == Vector256<double>.Zero;

    /// <summary>Whether adding this to a total would change its value or a derivative by more than rounding. False for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MattersTo(Jet total) => Math.Abs(Value) > Epsilon * Math.Abs(total.Value)
        || Exceeds(_slope, total._slope) || Exceeds(_square, total._square) || Exceeds(_cross, total._cross);

    /// <summary>Puts this on the tape, as a function of the scalars that were seeded.</summary>
    public Real Record(Real x0, Real x1, Real x2)
    {
        if (!x0.IsVariable)
        {
            return Pair(Value, x1, x2, new(_slope[1], _slope[2], _square[1], _cross[1], _square[2]));
        }

        // A node has two arguments, so a function of three is a sum of nodes with the same derivatives.
        Real total = Pair(Value, x0, x1, new(_slope[0], _slope[1], _square[0], _cross[0], _square[1]));
        return !x2.IsVariable ? total
            : total + Pair(0, x2, x0, new(a: _slope[2], aa: _square[2], ab: _cross[2])) + Pair(0, x1, x2, new(ab: _cross[1]));
    }

    private static Real Pair(double value, Real a, Real b, Partials<Simd64> d) =>
        !a.IsVariable && !b.IsVariable ? value
        : !b.IsVariable ? Tape.Current.Record(value, a.Id, d.A.Value, d.AA.Value)
        : !a.IsVariable ? Tape.Current.Record(value, b.Id, d.B.Value, d.BB.Value)
        : Tape.Current.Record(value, a.Id, b.Id, d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Exceeds(Vector256<double> term, Vector256<double> total) =>
        Vector256.GreaterThanAny(Vector256.Abs(term), Epsilon * Vector256.Abs(total));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Cross(Vector256<double> a, Vector256<double> b) => (a * Rotate(b)) + (Rotate(a) * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Rotate(Vector256<double> lanes) => Vector256.Shuffle(lanes, Vector256.Create(1L, 2, 0, 3));
}
