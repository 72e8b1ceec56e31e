namespace SteinPi.IO.Internals;

/// <summary>Collects a matrix whose number of rows is only roughly known. If the guess was high enough, it is never copied.</summary>
internal sealed class RowBuffer
{
    private const int LeastRows = 256;
    private const int MostGrowthRows = 1 << 18;

    private readonly int _width;
    private readonly List<double[]> _full = [];
    private double[] _current;
    private int _used;
    private long _rows;

    public RowBuffer(int width, long expectedRows)
    {
        // Pages that are never touched cost nothing, so a generous guess is cheap.
        _width = width;
        _current = Allocate(Math.Max(1, expectedRows + (expectedRows / 8) + 1));
    }

    /// <summary>Room for at least one more row. Buffers that are advanced together have room for the same number.</summary>
    public Span<double> Free => _current.AsSpan(_used);

    public void Advance(int rows)
    {
        _rows += rows;
        _used += rows * _width;
        if (_used == _current.Length && _width > 0)
        {
            _full.Add(_current);
            (_current, _used) = (Allocate(Math.Min(_rows + LeastRows, Math.Max(_rows / 4, Math.Min(_rows * 4, MostGrowthRows)))), 0);
        }
    }

    public ReadOnlyMemory<double> Join()
    {
        if (_full.Count == 0)
        {
            return _current.AsMemory(0, _used);
        }

        double[] all = GC.AllocateUninitializedArray<double>((int)(_rows * _width));
        int length = 0;
        foreach (double[] part in _full)
        {
            part.CopyTo(all, length);
            length += part.Length;
        }

        Array.Copy(_current, 0, all, length, _used);
        _full.Clear();
        return all;
    }

    private double[] Allocate(long rows) => GC.AllocateUninitializedArray<double>((int)Math.Min(rows * _width, Array.MaxLength));
}
