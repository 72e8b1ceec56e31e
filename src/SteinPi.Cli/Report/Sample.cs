namespace SteinPi.Cli.Report;

/// <summary>A row-major matrix of draws with optional weights. Its statistics pass over values that are not finite.</summary>
internal sealed class Sample(ReadOnlyMemory<double> values, int dimension, ReadOnlyMemory<double> weights = default)
{
    private const int QuantileRows = 5000;

    public int Count { get; } = values.Length / dimension;

    /// <summary>Kish's effective number of draws.</summary>
    public double EffectiveCount
    {
        get
        {
            double sum = 0, squares = 0;
            foreach (double weight in weights.Span)
            {
                (sum, squares) = (sum + weight, squares + (weight * weight));
            }

            return squares > 0 ? sum * sum / squares : Count;
        }
    }

    public double this[int row, int column] => values.Span[(row * dimension) + column];

    /// <summary>At most a given number of evenly spaced integers, starting at 0 and below a count.</summary>
    public static IEnumerable<int> Spread(long count, int most) =>
        Enumerable.Range(0, (int)Math.Min(count, most)).Select(i => (int)(i * count / Math.Min(count, most)));

    /// <summary>The mean and standard deviation of each of the first columns, by West's one-pass update.</summary>
    public (double Mean, double Deviation)[] Moments(int columns)
    {
        double[] totals = new double[columns], means = new double[columns], squares = new double[columns];
        for (int row = 0; row < Count; row++)
        {
            double weight = Weight(row);
            ReadOnlySpan<double> cells = values.Span.Slice(row * dimension, columns);
            for (int j = 0; j < cells.Length; j++)
            {
                if (double.IsFinite(cells[j]) && weight > 0)
                {
                    double offset = cells[j] - means[j];
                    totals[j] += weight;
                    means[j] += offset * (weight / totals[j]);
                    squares[j] += weight * offset * (cells[j] - means[j]);
                }
            }
        }

        return [.. totals.Select((total, j) => (total > 0 ? means[j] : double.NaN, Math.Sqrt(squares[j] / total)))];
    }

    /// <summary>A column's range without a given share of the weight at each end, or null if it has no finite value.</summary>
    public Interval? Bulk(int column, double tail)
    {
        double[] sorted = [.. Resample(QuantileRows).Select(draw => this[draw, column]).Where(double.IsFinite).Order()];
        int cut = (int)(tail * sorted.Length);
        return sorted.Length > 0 ? new Interval(sorted[cut], sorted[^(cut + 1)]) : null;
    }

    /// <summary>The share of the weight in each of some equal bins, divided by the bin's share of the interval.</summary>
    public double[] Histogram(int column, Interval range, int bins)
    {
        double[] heights = new double[bins];
        double total = 0;
        for (int row = 0; row < Count; row++)
        {
            double position = (this[row, column] - range.Low) / range.Length, weight = Weight(row);
            total += weight;
            if (position is >= 0 and <= 1)
            {
                heights[Math.Min((int)(position * bins), bins - 1)] += weight;
            }
        }

        return Array.ConvertAll(heights, height => total > 0 ? height * bins / total : 0);
    }

    /// <summary>At most a given number of rows to draw, each with its weight relative to their mean.</summary>
    public (int Row, double Weight)[] Representatives(int most)
    {
        (int Row, double Weight)[] rows = Count <= most
            ? [.. Enumerable.Range(0, Count).Select(row => (row, Weight(row))).Where(pair => pair.Item2 > 0)]
            : [.. Resample(most).CountBy(row => row).Select(group => (group.Key, (double)group.Value))];
        double mean = rows.Sum(row => row.Weight) / rows.Length;
        return Array.ConvertAll(rows, row => (row.Row, row.Weight / mean));
    }

    private double Weight(int row) => weights.IsEmpty ? 1 : weights.Span[row];

    /// <summary>Rows at evenly spaced points of the cumulative weight.</summary>
    private List<int> Resample(int count)
    {
        if (weights.IsEmpty)
        {
            return [.. Spread(Count, count)];
        }

        double total = weights.ToArray().Sum(), passed = 0;
        List<int> rows = [];
        for (int row = 0; row < Count; row++)
        {
            passed += Weight(row);
            while (rows.Count < count && rows.Count + 0.5 < count * passed / total)
            {
                rows.Add(row);
            }
        }

        return rows;
    }
}
