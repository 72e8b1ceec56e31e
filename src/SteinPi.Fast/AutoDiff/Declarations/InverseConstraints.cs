using static System.FormattableString;

namespace SteinPi.AutoDiff;

/// <summary>The inverses of <see cref="Constraints"/>. A value on its boundary is refused, since its coordinate is infinite.</summary>
internal static class InverseConstraints
{
    public static void Apply(Declaration declaration, double lower, double upper, ReadOnlySpan<double> values, Span<double> x)
    {
        if (declaration.Kind == ParameterKind.Simplex)
        {
            MendStick(declaration, values, x);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            Require(declaration, i, values[i], lower, upper);
            x[i] = Unbound(values[i], lower, upper);
            lower = declaration.Kind is ParameterKind.Ordered or ParameterKind.PositiveOrdered ? values[i] : lower;
        }
    }

    private static double Unbound(double value, double lower, double upper) => (double.IsFinite(lower), double.IsFinite(upper)) switch
    {
        (true, true) => Math.Log(value - lower) - Math.Log(upper - value),
        (true, false) => Math.Log(value - lower),
        (false, true) => Math.Log(upper - value),
        _ => value,
    };

    // Each piece is compared with the sum of those after it, not with 1 minus those before, so rounding in the total does no harm.
    private static void MendStick(Declaration declaration, ReadOnlySpan<double> values, Span<double> x)
    {
        double rest = 0;
        for (int k = x.Length; k >= 0; k--)
        {
            Require(declaration, k, values[k], 0, double.PositiveInfinity);
            if (k < x.Length)
            {
                x[k] = Math.Log(values[k]) - Math.Log(rest / (x.Length - k));
            }

            rest += values[k];
        }

        if (Math.Abs(rest - 1) > Constraints.SimplexTolerance)
        {
            throw new ArgumentException(Invariant($"The simplex {declaration.Name} must sum to 1, but sums to {rest}."));
        }
    }

    private static void Require(Declaration declaration, int index, double value, double lower, double upper)
    {
        if (value > lower && value < upper)
        {
            return;
        }

        string demand = !double.IsFinite(value) ? "finite" : value > lower ? Invariant($"below {upper}") : Invariant($"above {lower}");
        string reason = declaration.Kind is ParameterKind.Ordered or ParameterKind.PositiveOrdered && index > 0
            ? ", since the elements increase"
            : "";
        throw new ArgumentException(Invariant($"{declaration.ElementName(index)} is {value}, but must be {demand}{reason}."));
    }
}
