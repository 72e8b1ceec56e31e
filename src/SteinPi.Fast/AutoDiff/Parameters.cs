using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Declares a model's parameters and returns their values. The log Jacobians of the constraints are added for you.</summary>
/// <remarks>
/// Declare the same parameters in the same order on every call. That order is the order of <see cref="Target.Names"/>, where the
/// elements of <c>beta</c> are <c>beta.1</c>, <c>beta.2</c> and so on. A bound may depend on earlier parameters.
/// </remarks>
public readonly struct Parameters
{
    // The first id of the evaluation, negated while deriving. A second field would keep the struct out of registers.
    private readonly long _evaluation;

    internal Parameters(Tape tape) => _evaluation = tape.Reader.IsDeriving ? -tape.IdOf(0) : tape.IdOf(0);

    /// <summary>
    /// Whether this call's derived quantities are wanted. They are not while sampling, so compute a costly one only if this is true.
    /// The parameters and log p must not depend on it.
    /// </summary>
    public bool IsDeriving => _evaluation < 0;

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

    /// <summary>Declares a matrix. Its element [0, 1] is named <c>name.1.2</c>, and results list the elements column by column.</summary>
    /// <param name="name">Its name in results.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="lower">The lower bound of every element, if any.</param>
    /// <param name="upper">The upper bound of every element, if any.</param>
    public RealMatrix Matrix(string name, int rows, int columns, Real? lower = null, Real? upper = null) =>
        new(Next(new(name, ParameterKind.Matrix, rows, columns), lower, upper).Vector, rows, columns);

    /// <summary>Declares a vector whose elements increase.</summary>
    public RealVector Ordered(string name, int length) => Next(new(name, ParameterKind.Ordered, length), null, null).Vector;

    /// <summary>Declares a vector whose elements are positive and increase.</summary>
    public RealVector PositiveOrdered(string name, int length) => Next(new(name, ParameterKind.PositiveOrdered, length), 0, null).Vector;

    /// <summary>Declares a vector whose elements are positive and sum to 1. It takes one coordinate fewer than its length.</summary>
    public RealVector Simplex(string name, int length) => Next(new(name, ParameterKind.Simplex, length), null, null).Vector;

    /// <summary>Declares a vector whose elements sum to 0. It takes one coordinate fewer than its length.</summary>
    public RealVector SumToZero(string name, int length) => Next(new(name, ParameterKind.SumToZero, length), null, null).Vector;

    /// <summary>Declares the lower triangular L for which L·Lᵀ is a correlation matrix. It takes size·(size − 1)/2 coordinates.</summary>
    public RealMatrix CholeskyCorrelation(string name, int size) =>
        new(Next(new(name, ParameterKind.CholeskyCorrelation, size, size), null, null).Vector, size, size);

    /// <summary>Names a quantity computed from the parameters, so that results list and summarise it after them.</summary>
    /// <param name="name">Its name in results.</param>
    /// <param name="value">Its value. See <see cref="IsDeriving"/> for one that log p does not need.</param>
    /// <returns>The same value.</returns>
    public Real Derive(string name, Real value)
    {
        if (IsDeriving)
        {
            Report(new(name, ParameterKind.Scalar, 1), [value]);
        }

        return value;
    }

    /// <inheritdoc cref="Derive(string, AutoDiff.Real)"/>
    public RealVector Derive(string name, RealVector value)
    {
        Report(new(name, ParameterKind.Vector, value.Length), value);
        return value;
    }

    /// <inheritdoc cref="Derive(string, AutoDiff.Real)"/>
    public RealMatrix Derive(string name, RealMatrix value)
    {
        Report(new(name, ParameterKind.Matrix, value.Rows, value.Columns), value.Elements);
        return value;
    }

    /// <summary>
    /// Names a quantity that each draw can give when asked, but that no summary lists: a mean to predict from, or the pointwise log
    /// likelihoods as <c>log_lik</c>. It costs nothing until then.
    /// </summary>
    /// <inheritdoc cref="Derive(string, AutoDiff.Real)"/>
    public Real Keep(string name, Real value)
    {
        if (IsDeriving)
        {
            Report(new(name, ParameterKind.Scalar, 1), [value], isKept: true);
        }

        return value;
    }

    /// <inheritdoc cref="Keep(string, AutoDiff.Real)"/>
    public RealVector Keep(string name, RealVector value)
    {
        Report(new(name, ParameterKind.Vector, value.Length), value, isKept: true);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Report(Declaration declaration, RealVector values, bool isKept = false)
    {
        if (IsDeriving)
        {
            Tape tape = OwnTape();
            tape.Reader.Derive(tape, declaration, values, isKept);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Reals Next(Declaration declaration, Real? lower, Real? upper)
    {
        Tape tape = OwnTape();
        return tape.Reader.Next(tape, declaration, lower ?? double.NegativeInfinity, upper ?? double.PositiveInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Tape OwnTape() => Tape.Current is var tape && tape.IdOf(0) == Math.Abs(_evaluation)
        ? tape
        : throw new InvalidOperationException("These Parameters belong to another evaluation. Use those passed to the model's method.");
}
