using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>
/// A metric applied to a padded row for each of several chains. A dense one is then a matrix product, which reads it once.
/// </summary>
internal readonly unsafe struct RowMetric
{
    private readonly Metric _metric;
    private readonly SimdWidth _width;

    // R and its transpose, in padded rows. Empty if the chains are to be taken one by one.
    private readonly Block<double> _axes, _transposed;

    public RowMetric(Context context, in Metric metric, int chainsInGroup)
    {
        (_metric, _width) = (metric, context.Width);
        (int d, int stride) = (metric.Dimension, Simd.Pad(metric.Dimension));
        if (metric.IsDense && chainsInGroup > 1)
        {
            (_axes, _transposed) = (context.Arena.TakeZeroed<double>((long)d * stride), context.Arena.TakeZeroed<double>((long)d * stride));
            for (int i = 0; i < d; i++)
            {
                for (int j = 0; j < d; j++)
                {
                    _axes[(i * stride) + j] = _transposed[(j * stride) + i] = metric.Base.Axes[(i * d) + j];
                }
            }
        }
    }

    /// <summary><see cref="Metric.Drift"/> of each row, or else <see cref="Metric.Displace"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(bool isDrift, int count, double* rows, double* results)
    {
        (int d, int stride) = (_metric.Dimension, Simd.Pad(_metric.Dimension));
        for (int first = 0, strip; first < d && !_axes.IsEmpty; first += strip)
        {
            strip = Math.Min(2 * Wide.LanesOf(_width), Wide.For(d - first));
            var product =
                new LaneProduct(rows, (stride, 1), count, d, (isDrift ? _transposed : _axes).Pointer + first, results + first, stride);
            Wide.Run(_width, strip, ref product);
        }

        for (int row = 0; row < count && _axes.IsEmpty; row++, rows += stride, results += stride)
        {
            if (isDrift)
            {
                _metric.Drift(new(rows, d), new(results, d));
            }
            else
            {
                _metric.Displace(new(rows, d), new(results, d));
            }
        }
    }
}
