namespace SteinPi.AutoDiff;

/// <summary>The matrices that a recording multiplies by. Between calls it holds them weakly, so that a tape pins no model's data.</summary>
internal struct MatrixList()
{
    // The entries in use start a cache line or two into the array, clear of other threads' objects.
    private const int Margin = 8;

    private (DataMatrix? Strong, WeakReference<DataMatrix> Weak)[] _entries = new (DataMatrix?, WeakReference<DataMatrix>)[4 * Margin];
    private int _end = Margin;

    public readonly DataMatrix this[int index] => _entries[index].Strong!;

    public int Add(DataMatrix matrix)
    {
        if (_end + Margin == _entries.Length)
        {
            Array.Resize(ref _entries, 2 * _entries.Length);
        }

        _entries[_end] = (matrix, matrix.Weak);
        return _end++;
    }

    public void Clear() => _end = Margin;

    public readonly void Release()
    {
        for (int i = Margin; i < _end; i++)
        {
            _entries[i].Strong = null;
        }
    }

    /// <summary>Holds the matrices strongly again. If one has been collected, holds none.</summary>
    public readonly bool TryRetain()
    {
        for (int i = Margin; i < _end; i++)
        {
            if (!_entries[i].Weak.TryGetTarget(out _entries[i].Strong))
            {
                Release();
                return false;
            }
        }

        return true;
    }
}
