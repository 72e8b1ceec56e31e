using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>One quantity along the halves of several chains, with the estimators of Vehtari et al. (2021).</summary>
internal readonly struct SplitChains
{
    // Autocorrelations that last longer than this are smooth, so they are summed at ever wider lags to save O(n²) time.
    private const int ExactLags = 512;

    private readonly Block<double> _deviations;
    private readonly int _length;
    private readonly double _within, _pooled;

    /// <summary>Takes halves of the given length, one after another, and subtracts from each its mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SplitChains(Block<double> values, int length)
    {
        (_deviations, _length) = (values, length);
        double sum = 0, sumOfSquares = 0;
        for (int half = 0; half < Count; half++)
        {
            double mean = Series.Center(values.Row(half, length));
            (sum, sumOfSquares) = (sum + mean, sumOfSquares + mean * mean);
        }

        double variance = Autocovariance(0);
        _within = variance * length / (length - 1);
        _pooled = variance + (sumOfSquares - sum * sum / Count) / (Count - 1);
    }

    public double RHat => Math.Sqrt(_pooled / _within);

    private int Count => _deviations.Length / _length;

    /// <summary>By Geyer's initial monotone sequence of sums of adjacent autocorrelations. NaN if out of time.</summary>
    public double EffectiveSize(Context context)
    {
        double sum = 0, ceiling = double.PositiveInfinity, even = 1, pair = 1 + Autocorrelation(1);
        for (int lag = 0; pair > 0 && lag < _length - 4;)
        {
            context.ThrowIfCancelled();
            if (context.ShouldStop)
            {
                return double.NaN;
            }

            int stride = Math.Min(1 + lag / ExactLags, (_length - 3 - lag) / 2);
            ceiling = Math.Min(ceiling, pair);
            (sum, lag) = (sum + stride * ceiling, lag + 2 * stride);
            even = Autocorrelation(lag);
            pair = even + Autocorrelation(lag + 1);
        }

        double time = -1 + 2 * sum + (pair >= 0 ? even : Math.Max(even, 0));
        return _deviations.Length / Math.Max(time, 1 / Math.Log10(_deviations.Length));
    }

    private double Autocorrelation(int lag) => 1 - (_within - Autocovariance(lag)) / _pooled;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Autocovariance(int lag)
    {
        double sum = 0;
        for (int half = 0; half < Count; half++)
        {
            sum += Vectors.Dot(_deviations.Row(half, _length)[lag..], _deviations.Row(half, _length));
        }

        return sum / _deviations.Length;
    }
}
