using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>Summaries of the rows of an n × p matrix under weights that sum to 1.</summary>
/// <param name="values">The matrix, row-major.</param>
/// <param name="width">p.</param>
/// <param name="rows">The rows that have weight; a row may appear twice. Empty for every row in order.</param>
/// <param name="weights">One for each of the rows.</param>
internal readonly ref struct WeightedSummary(ReadOnlySpan<double> values, int width, ReadOnlySpan<int> rows, ReadOnlySpan<double> weights)
{
    private readonly ReadOnlySpan<double> _values = values;
    private readonly ReadOnlySpan<int> _rows = rows;
    private readonly ReadOnlySpan<double> _weights = weights;

    public void Mean(Span<double> mean)
    {
        // Summing deviations from one row keeps the digits of a narrow posterior far from zero.
        ReadOnlySpan<double> origin = Row(0);
        mean.Clear();
        for (int i = 0; i < _weights.Length; i++)
        {
            ReadOnlySpan<double> row = Row(i);
            for (int k = 0; k < width; k++)
            {
                mean[k] += _weights[i] * (row[k] - origin[k]);
            }
        }

        Vectors.AddScaled(1, origin, mean);
    }

    /// <summary>√Σ w·(x − mean)²</summary>
    public void StandardDeviation(ReadOnlySpan<double> mean, Span<double> deviation)
    {
        deviation.Clear();
        for (int i = 0; i < _weights.Length; i++)
        {
            ReadOnlySpan<double> row = Row(i);
            for (int k = 0; k < width; k++)
            {
                deviation[k] += _weights[i] * (row[k] - mean[k]) * (row[k] - mean[k]);
            }
        }

        foreach (ref double variance in deviation)
        {
            variance = Math.Sqrt(variance);
        }
    }

    /// <summary>
    /// Each column's quantile. A value stands at the middle of its weight, and the quantile function is linear in between.
    /// </summary>
    public double[] Quantile(double probability)
    {
        if (!(probability is >= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(probability), $"probability must lie between 0 and 1, not {probability}.");
        }

        double[] quantiles = new double[width], column = new double[_weights.Length], mass = new double[_weights.Length];
        for (int k = 0; k < width; k++)
        {
            int count = 0;
            for (int i = 0; i < _weights.Length; i++)
            {
                (column[count], mass[count]) = (Row(i)[k], _weights[i]);
                count += _weights[i] > 0 ? 1 : 0;
            }

            Array.Sort(column, mass, 0, count);
            quantiles[k] = Interpolate(column.AsSpan(0, count), mass, probability);
        }

        return quantiles;
    }

    public double Expect(Func<ReadOnlySpan<double>, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        double sum = 0;
        for (int i = 0; i < _weights.Length; i++)
        {
            sum += _weights[i] > 0 ? _weights[i] * function(Row(i)) : 0;
        }

        return sum;
    }

    private static double Interpolate(ReadOnlySpan<double> sorted, ReadOnlySpan<double> mass, double probability)
    {
        double below = 0, previousMiddle = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            double middle = below + mass[i] / 2;
            if (middle >= probability)
            {
                return i == 0
                    ? sorted[0]
                    : sorted[i - 1] + (sorted[i] - sorted[i - 1]) * (probability - previousMiddle) / (middle - previousMiddle);
            }

            (below, previousMiddle) = (below + mass[i], middle);
        }

        return sorted[^1];
    }

    private ReadOnlySpan<double> Row(int i) => _values.Slice((_rows.IsEmpty ? i : _rows[i]) * width, width);
}
