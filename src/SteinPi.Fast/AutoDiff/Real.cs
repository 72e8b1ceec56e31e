using System.Globalization;
using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>A number that carries its derivatives: a parameter, anything computed from parameters, or a constant.</summary>
/// <remarks>
/// A <see cref="double"/> converts to a constant. A value that depends on parameters lives only until the model's method returns.
/// For a scratch array that allocates nothing, use <c>stackalloc Real[n]</c>.
/// </remarks>
public readonly partial struct Real
{
    internal Real(double value, long id) => (Primal, Id) = (value, id);

    /// <summary>The plain number, for messages and code of your own. Derivatives do not pass through it.</summary>
    /// <remarks>A model that reads the value of a variable cannot run in SIMD lanes. Compare the variable itself where you can.</remarks>
    public double Value
    {
        get
        {
            if (IsObserved)
            {
                Tape.ObserverOf(Id)?.Escape("reads the Value of a variable");
            }

            return Primal;
        }
    }

    /// <summary>The value, for code whose result a trace records in some other way.</summary>
    internal double Primal { get; }

    /// <summary>Its place on the tape, or 0 for a constant.</summary>
    internal long Id { get; }

    internal bool IsVariable => Id != 0;

    internal bool IsObserved => Id >= Tape.ObservedBit;

    /// <summary>Makes a constant.</summary>
    public static implicit operator Real(double value) => new(value, 0);

    /// <summary>−a.</summary>
    public static Real operator -(Real a) => -1 * a;

    // Adding a constant changes no derivative, so the result shares the variable's slot unless an observer must see it.

    /// <summary>a + b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(Real a, Real b) =>
        (a.IsVariable && b.IsVariable) || (a.Id | b.Id) >= Tape.ObservedBit
            ? Elementwise<Add>.Apply(a, b)
            : new(a.Primal + b.Primal, a.Id | b.Id);

    /// <summary>a − b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a, Real b) =>
        b.IsVariable || a.IsObserved ? Elementwise<Subtract>.Apply(a, b) : new(a.Primal - b.Primal, a.Id);

    /// <summary>a·b.</summary>
    public static Real operator *(Real a, Real b) => Elementwise<Multiply>.Apply(a, b);

    /// <summary>a / b.</summary>
    public static Real operator /(Real a, Real b) => Elementwise<Divide>.Apply(a, b);

    // These are declared here, and not on RealVector, so that they apply to arrays of data too.

    /// <summary>a + bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator +(Real a, RealVector b) => Elementwise<Add>.Map(a, b).Vector;

    /// <summary>aᵢ + b, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator +(RealVector a, Real b) => Elementwise<Add>.Map(a, b).Vector;

    /// <summary>a − bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator -(Real a, RealVector b) => Elementwise<Subtract>.Map(a, b).Vector;

    /// <summary>aᵢ − b, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator -(RealVector a, Real b) => Elementwise<Subtract>.Map(a, b).Vector;

    /// <summary>a·bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator *(Real a, RealVector b) => Elementwise<Multiply>.Map(a, b).Vector;

    /// <summary>aᵢ·b, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator *(RealVector a, Real b) => Elementwise<Multiply>.Map(a, b).Vector;

    /// <summary>a / bᵢ, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator /(Real a, RealVector b) => Elementwise<Divide>.Map(a, b).Vector;

    /// <summary>aᵢ / b, for each i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealVector operator /(RealVector a, Real b) => Elementwise<Divide>.Map(a, b).Vector;

    /// <summary>Compares the values.</summary>
    public static bool operator <(Real a, Real b) => Compare(a, b, orEqual: false);

    /// <summary>Compares the values.</summary>
    public static bool operator >(Real a, Real b) => Compare(b, a, orEqual: false);

    /// <summary>Compares the values.</summary>
    public static bool operator <=(Real a, Real b) => Compare(a, b, orEqual: true);

    /// <summary>Compares the values.</summary>
    public static bool operator >=(Real a, Real b) => Compare(b, a, orEqual: true);

    /// <summary>The value, in the invariant culture.</summary>
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Compare(Real a, Real b, bool orEqual)
    {
        if ((a.Id | b.Id) >= Tape.ObservedBit)
        {
            Tape.ObserverOf(Math.Max(a.Id, b.Id))?.Compare(a, b, orEqual);
        }

        return orEqual ? a.Primal <= b.Primal : a.Primal < b.Primal;
    }
}
