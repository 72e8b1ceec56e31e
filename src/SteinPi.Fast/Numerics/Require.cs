using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>Checks of callers' arguments, with messages that name the cause and the place.</summary>
internal static class Require
{
    /// <summary>A configuration key that nobody uses, for a property that is bound through another.</summary>
    public const string Unbound = "(unbound)";

    public static double[] UsualProbabilities { get; } = [0.05, 0.5, 0.95];

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(name, $"{name} must be positive and finite, not {value}.");

    public static int Positive(int value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 ? value : throw new ArgumentOutOfRangeException(name, $"{name} must be at least 1, not {value}.");

    public static T Defined<T>(T value, string name)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(name, $"{value} is not a {typeof(T).Name}.");

    public static void Length(ReadOnlySpan<double> values, long length, [CallerArgumentExpression(nameof(values))] string name = "") =>
        Length<double>(values, length, name);

    public static void Length<T>(ReadOnlySpan<T> values, long length, string name)
    {
        if (values.Length != length)
        {
            throw new ArgumentException($"{name} must hold {length} values, not {values.Length}.", name);
        }
    }

    /// <summary>Not negative, with null for no limit.</summary>
    public static TimeSpan? TimeLimit(TimeSpan? limit, string name) => limit == Timeout.InfiniteTimeSpan ? null
        : limit < TimeSpan.Zero ? throw new ArgumentOutOfRangeException(name, $"{name} must not be negative, but is {limit}.")
        : limit;

    /// <summary>Copies probabilities, each from 0 to 1.</summary>
    public static double[] Probabilities(IEnumerable<double> values, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        return [.. values.Select(value => value is >= 0 and <= 1
            ? value
            : throw new ArgumentOutOfRangeException(name, $"{name} must lie between 0 and 1, not {value}."))];
    }

    /// <summary>Every element of a row-major matrix with the given number of columns is finite.</summary>
    public static void Finite(ReadOnlySpan<double> values, int columns, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if (Vectors.IndexOfNonFinite(values) is var index and >= 0)
        {
            string place = columns == 1 ? $"index {index}" : $"row {index / columns}, column {index % columns}";
            throw new ArgumentException($"{name} holds {values[index]} at {place} (counting from 0); it must be finite.", name);
        }
    }

    /// <summary>Finite, not negative, and with a sum that can be divided by.</summary>
    public static void Weights(ReadOnlySpan<double> weights, [CallerArgumentExpression(nameof(weights))] string name = "")
    {
        Finite(weights, 1, name);
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] >= 0
                ? weights[i]
                : throw new ArgumentException($"{name} holds the negative {weights[i]} at index {i}.", name);
        }

        if (!double.IsNormal(sum))
        {
            throw new ArgumentException($"{name} must have a positive, finite sum, not {sum}.", name);
        }
    }
}
