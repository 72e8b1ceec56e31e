namespace SteinPi.AutoDiff;

/// <summary>Uninitialised memory that never moves, starts on a cache line and shares none with another object.</summary>
internal readonly unsafe struct PinnedBuffer<T>
    where T : unmanaged
{
    private const int Margin = 128;

    private readonly T[] _array;

    public PinnedBuffer(int capacity)
    {
        _array = GC.AllocateUninitializedArray<T>(checked(capacity + (3 * Margin / sizeof(T)) + 1), pinned: true);
        fixed (T* first = _array)
        {
            Start = (T*)(((nint)first + (2 * Margin) - 1) & -Margin);
        }

        Capacity = capacity;
    }

    public T* Start { get; }

    public int Capacity { get; }

    public long Bytes => (long)_array.Length * sizeof(T);

    /// <summary>A larger buffer that starts with the first elements of this one.</summary>
    public PinnedBuffer<T> Grow(int capacity, int kept)
    {
        var larger = new PinnedBuffer<T>(capacity);
        new ReadOnlySpan<T>(Start, kept).CopyTo(new Span<T>(larger.Start, kept));
        GC.KeepAlive(_array);
        return larger;
    }
}
