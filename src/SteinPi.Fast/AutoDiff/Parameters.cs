using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Declares a model's parameters and returns their values. The log Jacobians of the constraints are added for you.</summary>
/// <remarks>
/// Declare the same parameters in the same order on every call. That order is the order of <see cref="Target.Names"/>, where the
/// elements of <c>beta</c> are <c>beta.1</c>, <c>beta.2</c> and so on. A bound may depend on earlier parameters.
/// </remarks>
public readonly struct Parameters
{
    private readonly long _evaluation;

    internal Parameters(Tape tape) => _evaluation = tape.IdOf(0);

    /// <summary>Declares a scalar.</summary>
    /// <param name="name">Its name in results.</param>
    /// <param name="lower">Its lower bound, if any.</param>
    /// <param name="upper">Its upper bound, if any.</param>
    public Real Real(string name, Real? lower = null, Real? upper = null) => Next(new(name, ParameterKind.Scalar, 1), lower, upper).Scalar;

    /// <summary>Declares a vector.</summary>
    /// <param name="name">Its name in results.</param>
    /// <param name="length">The number of elements.</param>
    /// <param name="lower">The lower bound of every element, if any.</param>
    /// <param name="upper">The upper bound of every element, if any.</param>
    public RealVector Vector(string name, int length, Real? lower = null, Real? upper = null) =>
        Next(new(name, ParameterKind.Vector, length), lower, upper).Vector;

    /// <summary>Declares a vector whose elements increase.</summary>
    public RealVector Ordered(string name, int length) => Next(new(name, ParameterKind.Ordered, length), null, null).Vector;

    /// <summary>Declares a vector whose elements are positive and increase.</summary>
    public RealVector PositiveOrdered(string name, int length) => Next(new(name, ParameterKind.PositiveOrdered, length), 0, null).Vector;

    /// <summary>Declares a vector whose elements are positive and sum to 1. It takes one coordinate fewer than its length.</summary>
    public RealVector Simplex(string name, int length) => Next(new(name, ParameterKind.Simplex, length), null, null).Vector;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Reals Next(Declaration declaration, Real? lower, Real? upper)
    {
        Tape tape = Tape.Current;
        return tape.IdOf(0) == _evaluation
            ? tape.Reader.Next(tape, declaration, lower ?? double.NegativeInfinity, upper ?? double.PositiveInfinity)
            : throw new InvalidOperationException("These Parameters belong to another evaluation. Use those passed to the model's method.");
    }
}
