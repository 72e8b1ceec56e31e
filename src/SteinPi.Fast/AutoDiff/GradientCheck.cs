using static System.FormattableString;

namespace SteinPi.AutoDiff;

/// <summary>A target's gradient at one point, beside finite differences of its log density. Print it for a verdict.</summary>
public sealed class GradientCheck
{
    private const double Epsilon = 2.3e-16;

    private readonly string _worstName;

    private GradientCheck(Target target, double[] gradient, double[] differences, double[] excess)
    {
        (Gradient, FiniteDifferences) = (gradient, differences);
        WorstIndex = Array.IndexOf(excess, excess.Max());
        Passed = excess[WorstIndex] <= 1;
        _worstName = target.UnconstrainedNames[WorstIndex];
    }

    /// <summary>Whether every coordinate agrees.</summary>
    public bool Passed { get; }

    /// <summary>The coordinate that agrees least, counted from 0.</summary>
    public int WorstIndex { get; }

    /// <summary>The gradient that the target gave.</summary>
    public IReadOnlyList<double> Gradient { get; }

    /// <summary>The gradient by finite differences.</summary>
    public IReadOnlyList<double> FiniteDifferences { get; }

    /// <summary>Checks a gradient. Choose a typical point: at a mode or at zero, a wrong factor may not show.</summary>
    /// <param name="target">The target, usually one whose gradient was written by hand.</param>
    /// <param name="point">Where, in unconstrained coordinates.</param>
    /// <param name="tolerance">The relative difference allowed in each coordinate, on top of the finite difference's own error.</param>
    /// <exception cref="ArgumentException">The log density is not finite at the point.</exception>
    public static GradientCheck Run(Target target, ReadOnlySpan<double> point, double tolerance = 1e-6)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentOutOfRangeException.ThrowIfNotEqual(point.Length, target.Dimension);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tolerance);

        // A coordinate that the target forgets to write must fail.
        double[] x = point.ToArray(), gradient = [.. x.Select(_ => double.NaN)];
        if (!double.IsFinite(target.LogDensity(x, gradient)))
        {
            string message = $"The log density is not finite at this point. {target.ExplainRejection(x)}";
            throw new ArgumentException(message.TrimEnd(), nameof(point));
        }

        double[] differences = new double[x.Length], excess = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            (differences[i], double error) = Differentiate(target, x, i);
            double allowed = (tolerance * Math.Abs(differences[i])) + (4 * error) + double.Epsilon;
            double ratio = Math.Abs(gradient[i] - differences[i]) / allowed;
            excess[i] = double.IsNaN(ratio) ? double.PositiveInfinity : ratio;
        }

        return new GradientCheck(target, gradient, differences, excess);
    }

    /// <summary>The verdict, with the coordinate that agrees least.</summary>
    public override string ToString() => (Passed ? "The gradient agrees with finite differences." : "The gradient is wrong.")
        + Invariant($" The worst coordinate is {_worstName}: {Gradient[WorstIndex]:G10}, against {FiniteDifferences[WorstIndex]:G10}.");

    /// <summary>Extrapolates central differences over shrinking steps, since the scale is unknown, and keeps the surest.</summary>
    private static (double Slope, double Error) Differentiate(Target target, double[] x, int index)
    {
        double[] unused = new double[x.Length];
        double center = x[index], previous = double.NaN, previousSlope = double.NaN;
        (double Slope, double Error) best = (double.NaN, double.PositiveInfinity);
        double step = 1e-2 * Math.Max(Math.Abs(center), 1), smallest = 1e-8 * Math.Min(step, Math.Abs(center) + 1e-6);
        for (; step > smallest; step /= 4)
        {
            (double above, double below) = (At(center + step), At(center - step));
            double central = (above - below) / (center + step - (center - step)), slope = central + ((central - previous) / 15);
            double error = Math.Abs(slope - previousSlope) + (4 * Epsilon * (Math.Abs(above) + Math.Abs(below) + 1) / step);
            best = error < best.Error ? (slope, error) : best;
            (previous, previousSlope) = (central, slope);
        }

        x[index] = center;
        return best;

        double At(double coordinate)
        {
            x[index] = coordinate;
            return target.LogDensity(x, unused);
        }
    }
}
