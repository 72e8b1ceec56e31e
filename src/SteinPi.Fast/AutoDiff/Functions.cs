namespace SteinPi.AutoDiff;

/// <summary>Differentiable functions of scalars and vectors. Bring them in with <c>using static</c>.</summary>
/// <remarks>An argument outside a function's domain gives NaN or an infinity, as with <see cref="Math"/>.</remarks>
public static partial class Functions
{
    /// <summary>Σ xᵢ.</summary>
    public static Real Sum(RealVector x) => Summation.Apply(x);

    /// <summary>The mean of the elements.</summary>
    public static Real Mean(RealVector x) => Sum(x) / x.Length;

    /// <summary>Σ aᵢ·bᵢ.</summary>
    public static Real Dot(RealVector a, RealVector b) => DotProduct.Apply(a, b);

    /// <summary>log Σ exp(xᵢ), without overflow or underflow.</summary>
    public static Real LogSumExp(RealVector x)
    {
        Real largest = Largest(x);
        return largest + Log(Sum(Exp(x - largest)));
    }

    /// <summary>a &lt; b ? then : otherwise, with no branch, so that the model stays in SIMD lanes whichever holds.</summary>
    /// <remarks>The value that is not chosen has no effect, even if it is NaN.</remarks>
    public static Real IfLess(Real a, Real b, Real then, Real otherwise) => Formulas.IfLess(a, b, then, otherwise).Scalar;

    /// <inheritdoc cref="IfLess(Real, Real, Real, Real)"/>
    public static RealVector IfLess(RealVector a, Reals b, Reals then, Reals otherwise) => Formulas.IfLess(a, b, then, otherwise).Vector;

    /// <summary>exp(xᵢ) / Σ exp(xⱼ), for each i.</summary>
    public static RealVector Softmax(RealVector x) => Exp(x - LogSumExp(x));

    /// <summary>x₀ + … + xᵢ, for each i.</summary>
    public static RealVector CumulativeSum(RealVector x) => Recurrence(0, 1, x)[1..];

    /// <summary>The sequence r with r[0] = first and r[t + 1] = coefficient·r[t] + inputs[t], as in ARMA and GARCH models.</summary>
    /// <returns>A vector one longer than <paramref name="inputs"/>.</returns>
    public static RealVector Recurrence(Real first, Real coefficient, RealVector inputs) =>
        LinearRecurrence.Apply(first, coefficient, inputs);

    /// <summary>The elements of a, then those of b.</summary>
    public static RealVector Concat(Reals a, Reals b)
    {
        var joined = new VectorBuilder(a.Count + b.Count);
        joined.Append(a.ToVector());
        joined.Append(b.ToVector());
        return joined.Vector;
    }

    /// <summary>Differentiates a function of your own, from its value and derivatives at <c>x.Value</c>.</summary>
    /// <param name="x">The argument.</param>
    /// <param name="value">f(x).</param>
    /// <param name="derivative">f′(x).</param>
    /// <param name="secondDerivative">f″(x).</param>
    public static Real Custom(Real x, double value, double derivative, double secondDerivative)
    {
        if (x.IsObserved)
        {
            Tape.Current.Observer?.Escape("calls Custom");
        }

        return x.IsVariable ? Tape.Current.Record(value, x.Id, derivative, secondDerivative) : value;
    }

    /// <summary>The largest element, as a finite shift through which no derivative passes.</summary>
    internal static Real Largest(RealVector x)
    {
        Real largest = double.MinValue;
        foreach (Real element in x)
        {
            largest = Elementwise<Ceiling>.Apply(largest, element.IsObserved ? element : element.Primal);
        }

        return largest;
    }
}
