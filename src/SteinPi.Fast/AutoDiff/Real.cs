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
    internal Real(double value, long id) => (Value, Id) = (value, id);

    /// <summary>The plain number, for branches and messages. Derivatives do not pass through it.</summary>
    public double Value { get; }

    /// <summary>Its place on the tape, or 0 for a constant.</summary>
    internal long Id { get; }

    internal bool IsVariable => Id != 0;

    /// <summary>Makes a constant.</summary>
    public static implicit operator Real(double value) => new(value, 0);

    /// <summary>−a.</summary>
    public static Real operator -(Real a) => -1 * a;

    // Adding a constant changes no derivative, so the result shares the variable's slot.

    /// <summary>a + b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(Real a, Real b) =>
        a.IsVariable && b.IsVariable ? Elementwise<Add>.Apply(a, b) : new(a.Value + b.Value, a.Id | b.Id);

    /// <summary>a − b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a, Real b) => b.IsVariable ? Elementwise<Subtract>.Apply(a, b) : new(a.Value - b.Value, a.Id);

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
    public static bool operator <(Real a, Real b) => a.Value < b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator >(Real a, Real b) => a.Value > b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator <=(Real a, Real b) => a.Value <= b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator >=(Real a, Real b) => a.Value >= b.Value;

    /// <summary>The value, in the invariant culture.</summary>
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}
