using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>How much the chains of a window remember across one lag: less exact than an effective size, and far less noisy.</summary>
internal static class Autocorrelation
{
    /// <summary>The largest of those of log p, which follows a slow scale, and of each coordinate.</summary>
    /// <remarks>A square follows a stay in a tail, but is so noisy that among thousands of coordinates one always seems slow.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Worst(Arena arena, in Trace window, int lag, bool hasSquares)
    {
        using Arena.Scope scope = arena.Open();
        DrawsView states = window.States;
        Span<double> series = arena.Copy(states.LogDensities);
        double worst = Of(series, window.Steps, lag);
        for (int k = 0; k < states.Dimension; k++)
        {
            for (int row = 0; row < series.Length; row++)
            {
                series[row] = states.Points[row * states.Dimension + k];
            }

            worst = double.MaxNumber(worst, Of(series, window.Steps, lag));
            if (hasSquares)
            {
                LinearMap.ApplyDiagonal(series, series, series);
                worst = double.MaxNumber(worst, Of(series, window.Steps, lag));
            }
        }

        return worst;
    }

    /// <summary>Centres a series that holds one chain after another, and returns its correlation across the lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Of(Span<double> series, int steps, int lag)
    {
        Series.Center(series);
        double products = 0;
        for (int first = 0; first < series.Length; first += steps)
        {
            products += Vectors.Dot(series.Slice(first + lag, steps - lag), series[first..]);
        }

        return products * steps / (steps - lag) / Vectors.Dot(series, series);
    }
}
