namespace SteinPi;

/// <summary>Equally weighted draws in random order, for histograms, predictions and code that knows nothing of weights.</summary>
/// <remarks>A draw with a large weight appears several times, so asking for more draws does not make the posterior more accurate.</remarks>
public sealed class PlainDraws
{
    private readonly NameLookup _lookup;
    private readonly double[] _values;

    internal PlainDraws(NameLookup lookup, double[] values, int count) => (_lookup, _values, Count) = (lookup, values, count);

    /// <summary>Writes the values of the weighted draw at a position.</summary>
    internal delegate void RowWriter(int position, Span<double> values);

    /// <summary>The number of draws.</summary>
    public int Count { get; }

    /// <summary>The names of the values of each draw.</summary>
    public IReadOnlyList<string> Names => _lookup.Names;

    /// <summary>A row for each draw, and a column for each of <see cref="Names"/>.</summary>
    public ReadOnlyMemory<double> Values => _values;

    /// <summary>One draw, counted from 0.</summary>
    public DrawValues this[int index] => (uint)index < (uint)Count
        ? new(_lookup, _values.AsSpan(index * Names.Count, Names.Count))
        : throw new ArgumentOutOfRangeException(nameof(index), $"The index is {index}, but there are {Count} draws, counted from 0.");

    /// <summary>Copies one value, such as <c>tau</c> or <c>beta[1]</c>, out of every draw.</summary>
    /// <exception cref="KeyNotFoundException">No one value has the name. The message suggests others.</exception>
    public double[] Column(string name)
    {
        int column = _lookup.Find(name);
        return [.. Enumerable.Range(0, Count).Select(row => this[row][column])];
    }

    /// <summary>Lets <c>foreach</c> visit the draws.</summary>
    public Enumerator GetEnumerator() => new(this);

    internal static PlainDraws Resample(NameLookup lookup, ReadOnlySpan<double> weights, int count, long seed, RowWriter write)
    {
        int width = lookup.Names.Count;
        if ((long)count * width > Array.MaxLength)
        {
            throw new ArgumentOutOfRangeException(nameof(count), $"{count} draws of {width} values do not fit in one array.");
        }

        int[] picks = Resampling.Pick(weights, count, seed);
        double[] values = new double[count * width];
        for (int row = 0; row < count; row++)
        {
            write(picks[row], values.AsSpan(row * width, width));
        }

        return new(lookup, values, count);
    }

    /// <summary>Visits the draws in order.</summary>
    public struct Enumerator
    {
        private readonly PlainDraws _draws;
        private int _index;

        internal Enumerator(PlainDraws draws) => (_draws, _index) = (draws, -1);

        /// <summary>The draw reached.</summary>
        public readonly DrawValues Current => _draws[_index];

        /// <summary>Moves to the next draw, if there is one.</summary>
        public bool MoveNext() => ++_index < _draws.Count;
    }
}
