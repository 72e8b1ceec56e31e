namespace SteinPi;

/// <summary>A distribution P on ℝ^d, known through its log density up to a constant.</summary>
/// <remarks>Parallel chains call one instance from several threads at once, so keep no mutable state in it.</remarks>
public abstract partial class Target
{
    private string[]? _defaultNames;
    private NameLookup? _lookup;

    /// <summary>The number d of unconstrained coordinates.</summary>
    public abstract int Dimension { get; }

    /// <summary>
    /// The names of the values that <see cref="Constrain(ReadOnlySpan{double}, Span{double})"/> writes: the
    /// parameters, then any quantities derived from them.
    /// By default <c>x.1</c> to <c>x.d</c>.
    /// </summary>
    public virtual IReadOnlyList<string> Names => _defaultNames ??= NameLookup.Numbered(Dimension);

    /// <summary>How many of <see cref="Names"/> are parameters. The rest are derived quantities. By default there are none.</summary>
    public virtual int ParameterCount => Names.Count;

    /// <summary>The names of the d unconstrained coordinates. By default those of the parameters, when there are d of them.</summary>
    public virtual IReadOnlyList<string> UnconstrainedNames =>
        ParameterCount != Dimension ? NameLookup.Numbered(Dimension) : Names.Count == Dimension ? Names : [.. Names.Take(Dimension)];

    /// <summary>The names of the quantities that are computed from a draw only when asked for, and never summarised.</summary>
    internal virtual IReadOnlyList<string> KeptNames => [];

    internal NameLookup Lookup => _lookup ??= new(Names);

    /// <summary>Makes a target from one function.</summary>
    /// <param name="dimension">The number of coordinates.</param>
    /// <param name="logDensity">Returns log p at its first argument and writes the gradient to its second.</param>
    public static Target Create(int dimension, Func<ReadOnlySpan<double>, Span<double>, double> logDensity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        ArgumentNullException.ThrowIfNull(logDensity);
        return new FunctionTarget(dimension, logDensity);
    }

    /// <summary>Evaluates log p and its gradient.</summary>
    /// <param name="point">Where, in unconstrained coordinates.</param>
    /// <param name="score">Receives ∇log p.</param>
    /// <returns>log p. A non-finite value rejects a proposal; an exception ends the run.</returns>
    public abstract double LogDensity(ReadOnlySpan<double> point, Span<double> score);

    /// <summary>Multiplies the Hessian of log p by a vector, if this target can.</summary>
    /// <param name="point">Where, in unconstrained coordinates.</param>
    /// <param name="direction">The vector v.</param>
    /// <param name="product">Receives ∇²log p · v.</param>
    /// <returns>False when there is no product at this point. Callers then take a finite difference of the gradient.</returns>
    public virtual bool TryHessianVectorProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> product) => false;

    /// <summary>Says why log p or its gradient is not finite at a point. It may be slow: only errors and people call it.</summary>
    /// <param name="point">Where, in unconstrained coordinates.</param>
    /// <returns>A sentence that names the cause, or null if nothing is wrong there or this target cannot tell.</returns>
    public virtual string? ExplainRejection(ReadOnlySpan<double> point) => null;

    /// <summary>Maps an unconstrained point to the values that users read. By default the identity.</summary>
    /// <param name="point">The d unconstrained coordinates.</param>
    /// <param name="values">Receives one value for each of <see cref="Names"/>.</param>
    public virtual void Constrain(ReadOnlySpan<double> point, Span<double> values) => point.CopyTo(values);

    /// <summary>The inverse of <see cref="Constrain(ReadOnlySpan{double}, Span{double})"/>.</summary>
    /// <param name="values">The <see cref="ParameterCount"/> parameters. Derived quantities may follow, and are ignored.</param>
    /// <param name="point">Receives the d unconstrained coordinates.</param>
    /// <exception cref="ArgumentException">A value breaks its constraint.</exception>
    public virtual void Unconstrain(ReadOnlySpan<double> values, Span<double> point) =>
        (values.Length == Names.Count ? values[..ParameterCount] : values).CopyTo(point);

    /// <summary>The parameters whose priors may not integrate to 1, as far as one point can show.</summary>
    internal virtual IReadOnlyList<string> FindUnnormalized(ReadOnlySpan<double> point) => [];

    /// <summary>What <see cref="LogDensity"/> leaves out of the normalised log density.</summary>
    internal virtual double DroppedConstant(ReadOnlySpan<double> point) => 0;

    /// <summary>Writes a value for each of <see cref="KeptNames"/>.</summary>
    internal virtual void Keep(ReadOnlySpan<double> point, Span<double> values)
    {
    }

    /// <summary>What is wrong with the data, if that is why log p is not finite at a point.</summary>
    internal virtual ArgumentException? FindBadData(ReadOnlySpan<double> point, string preface) => null;

    private sealed class FunctionTarget(int dimension, Func<ReadOnlySpan<double>, Span<double>, double> logDensity) : Target
    {
        public override int Dimension => dimension;

        public override double LogDensity(ReadOnlySpan<double> point, Span<double> score) => logDensity(point, score);
    }
}
