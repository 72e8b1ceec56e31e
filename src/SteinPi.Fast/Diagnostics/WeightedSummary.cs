using System.Runtime.CompilerServices;
using SteinPi.Estimation;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>Summaries of the rows of an n × p matrix under weights that sum to 1.</summary>
/// <param name="values">The matrix, row-major.</param>
/// <param name="width">p.</param>
/// <param name="rows">The rows that have weight; a row may appear twice. Empty for every row in order.</param>
/// <param name="weights">One for each of the rows.</param>
internal readonly ref struct WeightedSummary(ReadOnlySpan<double> values, int width, ReadOnlySpan<int> rows, ReadOnlySpan<double> weights)
{
    private const double HeavyWeight = 0.02;
    private const double NegligibleMass = 1e-9;

    private readonly ReadOnlySpan<double> _values = values;
    private readonly ReadOnlySpan<int> _rows = rows;
    private readonly ReadOnlySpan<double> _weights = weights;

    public int Width => width;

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

    /// <summary>Each column's quantile.</summary>
    public double[] Quantile(double probability)
    {
        if (!(probability is >= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(probability), $"probability must lie between 0 and 1, not {probability}.");
        }

        double[] quantiles = new double[width], column = new double[_weights.Length], mass = new double[_weights.Length];
        for (int k = 0; k < width; k++)
        {
            quantiles[k] = Interpolate(column.AsSpan(0, Sort(k, column, mass)), mass, probability);
        }

        return quantiles;
    }

    /// <summary>For each of the first few columns, the weight of the values below its edge, and of those up to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Masses(ReadOnlySpan<double> edges, Span<double> below, Span<double> through)
    {
        below.Clear();
        through.Clear();
        for (int i = 0; i < _weights.Length; i++)
        {
            ReadOnlySpan<double> row = Row(i);
            for (int k = 0; k < edges.Length; k++)
            {
                below[k] += _weights[i] * (row[k] < edges[k] ? 1 : 0);
                through[k] += _weights[i] * (row[k] > edges[k] ? 0 : 1);
            }
        }
    }

    /// <summary>Puts these rows' own figures in place of better estimates, with errors that allow for the difference.</summary>
    public void Replace(Context context, in Estimates estimates)
    {
        using Arena.Scope scope = context.Arena.Open();
        Span<double> mean = context.Arena.Take<double>(width), deviation = context.Arena.Take<double>(width);
        Span<double> column = context.Arena.Take<double>(_weights.Length), mass = context.Arena.Take<double>(_weights.Length);
        Mean(mean);
        StandardDeviation(mean, deviation);
        for (int k = 0; k < estimates.Count; k++)
        {
            context.ThrowIfCancelled();
            ReadOnlySpan<double> sorted = column[..Sort(k, column, mass)];
            for (int i = 0; i < estimates.Figures; i++)
            {
                Estimate best = estimates[k][i].Best;
                double value = i == Estimates.Mean ? mean[k]
                    : i == Estimates.Deviation ? deviation[k]
                    : Interpolate(sorted, mass, estimates.Probabilities[i - Estimates.FirstQuantile]);
                estimates[k][i] = estimates[k][i] with { Best = new(value, double.Hypot(best.StandardError, value - best.Value)) };
            }
        }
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

    /// <summary>
    /// A value stands at the middle of its weight, and the quantile function is linear in between. But a heavy draw beside a much
    /// lighter one keeps most of its weight to itself.
    /// </summary>
    private static double Interpolate(ReadOnlySpan<double> sorted, ReadOnlySpan<double> mass, double probability)
    {
        double through = 0;
        for (int i = 0; i + 1 < sorted.Length; i++)
        {
            through += mass[i];
            (double from, double to) = (through - Reach(mass[i], mass[i + 1]), through + Reach(mass[i + 1], mass[i]));
            if (probability <= to)
            {
                return probability <= from ? sorted[i] : sorted[i] + (sorted[i + 1] - sorted[i]) * (probability - from) / (to - from);
            }
        }

        return sorted[^1];

        static double Reach(double own, double neighbour) => Math.Min(own, Math.Max(HeavyWeight, 10 * neighbour)) / 2;
    }

    /// <summary>Sorts the values of one column that have weight to speak of, with their weights. Returns their number.</summary>
    private int Sort(int k, Span<double> column, Span<double> mass)
    {
        int count = 0;
        for (int i = 0; i < _weights.Length; i++)
        {
            (column[count], mass[count]) = (Row(i)[k], _weights[i]);
            count += _weights[i] > NegligibleMass / _weights.Length ? 1 : 0;
        }

        column[..count].Sort(mass[..count]);
        return count;
    }

    private ReadOnlySpan<double> Row(int i) => _values.Slice((_rows.IsEmpty ? i : _rows[i]) * width, width);
}
