namespace SteinPi.Estimation;

/// <summary>Evenly spaced draws of a stream of unknown length. When it is full, it drops every other one and doubles its stride.</summary>
internal sealed class EvenSample(int dimension, int width, int capacity)
{
    /// <summary>Those whose position in the stream is a multiple of <see cref="Stride"/>.</summary>
    public DrawStore Rows { get; } = new(dimension, width);

    public long Stride { get; private set; } = 1;

    public long Seen { get; private set; }

    public void Add(DrawsView draws, ReadOnlySpan<double> values = default) => Add(draws, values, 0, draws.Count);

    public void Add(DrawsView draws, ReadOnlySpan<double> values, int first, int count)
    {
        for (long start = Seen, next; (next = Rows.Count * Stride) < start + count;)
        {
            Keep(draws, values, first + (int)(next - start));
        }

        Seen += count;
    }

    /// <summary>Goes on with another stream, whose nearest kept draw stands in for each one that is wanted.</summary>
    public void Add(EvenSample other)
    {
        while (Stride < other.Stride)
        {
            Widen();
        }

        for (long next; (next = Rows.Count * Stride) < Seen + other.Seen;)
        {
            Keep(other.Rows.Draws, other.Rows.Values, (int)((next - Seen) / other.Stride));
        }

        Seen += other.Seen;
    }

    /// <summary>How many of the kept draws come before a position in the stream.</summary>
    public long CountBefore(long position) => (position + Stride - 1) / Stride;

    private void Keep(DrawsView draws, ReadOnlySpan<double> values, int row)
    {
        Rows.Add(draws, values, row, 1);
        if (Rows.Count > capacity)
        {
            Widen();
        }
    }

    private void Widen()
    {
        Rows.Halve();
        Stride *= 2;
    }
}
