using static System.FormattableString;

namespace SteinPi.AutoDiff;

/// <summary>The inverses of <see cref="Constraints"/>. A value on its boundary is refused, since its coordinate is infinite.</summary>
internal static class InverseConstraints
{
    public static void Apply(Declaration declaration, double lower, double upper, ReadOnlySpan<double> values, Span<double> x)
    {
        switch (declaration.Kind)
        {
            case ParameterKind.Simplex:
                MendStick(declaration, values, x);
                return;
            case ParameterKind.SumToZero:
                Uncenter(declaration, values, x);
                return;
            case ParameterKind.CholeskyCorrelation:
                Uncorrelate(declaration, values, x);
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

        if (Math.Abs(rest - 1) > Constraints.Tolerance)
        {
            throw new ArgumentException(Invariant($"The simplex {declaration.Name} must sum to 1, but sums to {rest}."));
        }
    }

    private static void Uncenter(Declaration declaration, ReadOnlySpan<double> values, Span<double> x)
    {
        double sum = 0, magnitude = 0;
        for (int k = 0; k < values.Length; k++)
        {
            Require(declaration, k, values[k], double.NegativeInfinity, double.PositiveInfinity);
            if (k > 0)
            {
                x[k - 1] = (sum - (k * values[k])) / Math.Sqrt(k * (k + 1.0));
            }

            sum += values[k];
            magnitude += Math.Abs(values[k]);
        }

        if (Math.Abs(sum) > Constraints.Tolerance * magnitude)
        {
            throw new ArgumentException(Invariant($"{declaration.Name} must sum to 0, but sums to {sum}."));
        }
    }

    // As with the simplex, each element is compared with those after it in its row: the ratio to their length is sinh x.
    private static void Uncorrelate(Declaration declaration, ReadOnlySpan<double> values, Span<double> x)
    {
        for (int i = 0, size = declaration.Rows; i < size; i++)
        {
            double rest = 0;
            for (int j = size - 1, index = (j * size) + i; j >= 0; j--, index -= size)
            {
                Require(declaration, index, values[index], j == i ? 0 : double.NegativeInfinity, double.PositiveInfinity);
                if (j > i && values[index] != 0)
                {
                    throw new ArgumentException(Invariant($"{declaration.ElementName(index)} is {values[index]}, but must be 0."));
                }

                if (j < i)
                {
                    x[(i * (i - 1) / 2) + j] = Math.Asinh(values[index] / rest);
                }

                rest = double.Hypot(rest, values[index]);
            }

            if (Math.Abs(rest - 1) > Constraints.Tolerance)
            {
                throw new ArgumentException(Invariant($"Row {i + 1} of {declaration.Name} must have length 1, but has length {rest}."));
            }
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
