using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>One quantity over a run of draws.</summary>
internal static class Series
{
    /// <summary>Subtracts the mean, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Center(Span<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        double mean = sum / values.Length;
        foreach (ref double value in values)
        {
            value -= mean;
        }

        return mean;
    }

    /// <summary>Subtracts from the values their projection on a direction, unless that is zero.</summary>
    public static void Remove(ReadOnlySpan<double> direction, Span<double> values)
    {
        double squares = Vectors.Dot(direction, direction);
        Vectors.AddScaled(squares > 0 ? -Vectors.Dot(direction, values) / squares : 0, direction, values);
    }
}
