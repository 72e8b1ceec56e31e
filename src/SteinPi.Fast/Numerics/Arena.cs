using System.Runtime.InteropServices;
using SteinPi.Native;

namespace SteinPi.Numerics;

/// <summary>
/// Aligned scratch memory, handed out like a stack and kept between calls, so that a repeated request allocates nothing.
/// One thread at a time may take from it.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int CacheLine = 64;
    private const long SmallestSlab = 256 << 10;

    // Room for more slabs than a call takes, so that a somewhat larger request than the last allocates no managed memory.
    private readonly List<Slab> _slabs = new(64);
    private int _current;
    private long _used;
    private long _taken;

    ~Arena() => Trim(0);

    /// <summary>The bytes held from the system, in use or not.</summary>
    public long ReservedBytes { get; private set; }

    /// <summary>The most bytes that were in use at once since the last <see cref="Trim"/>.</summary>
    public long PeakBytes { get; private set; }

    /// <summary>Everything taken from now on goes back when the scope is disposed.</summary>
    public Scope Open() => new(this, _current, _used, _taken);

    /// <summary>Takes a block on a cache-line boundary. Its contents are arbitrary.</summary>
    public Block<T> Take<T>(long length)
        where T : unmanaged
    {
        if ((ulong)length > int.MaxValue)
        {
            throw new InsufficientMemoryException($"The request needs an array of {length:N0} values; the most is {int.MaxValue:N0}.");
        }

        long bytes = (length * sizeof(T) + CacheLine - 1) & -CacheLine;
        if (_current == _slabs.Count || _used + bytes > _slabs[_current].Bytes)
        {
            MoveToSlabOf(bytes);
        }

        var block = new Block<T>((T*)(_slabs[_current].Start + _used), (int)length);
        _used += bytes;
        _taken += bytes;
        PeakBytes = Math.Max(PeakBytes, _taken);
        return block;
    }

    public Block<T> TakeZeroed<T>(long length)
        where T : unmanaged
    {
        Block<T> block = Take<T>(length);
        block.Span.Clear();
        return block;
    }

    public Block<T> Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Block<T> block = Take<T>(values.Length);
        values.CopyTo(block);
        return block;
    }

    /// <summary>Gives idle slabs back to the system until at most <paramref name="keepBytes"/> are held, or none is idle.</summary>
    public void ReleaseIdle(long keepBytes = 0)
    {
        int firstIdle = _used > 0 ? _current + 1 : _current;
        while (_slabs.Count > firstIdle && ReservedBytes > keepBytes)
        {
            Pages.Free((void*)_slabs[^1].Start, (nuint)_slabs[^1].Bytes);
            ReservedBytes -= _slabs[^1].Bytes;
            _slabs.RemoveAt(_slabs.Count - 1);
        }
    }

    /// <summary>Takes back every block, then releases all but <paramref name="keepBytes"/>.</summary>
    public void Trim(long keepBytes)
    {
        (_current, _used, _taken, PeakBytes) = (0, 0, 0, 0);
        ReleaseIdle(keepBytes);
    }

    public void Dispose()
    {
        Trim(0);
        GC.SuppressFinalize(this);
    }

    private void MoveToSlabOf(long bytes)
    {
        if (_used > 0)
        {
            (_current, _used) = (_current + 1, 0);
        }

        if (_current < _slabs.Count && _slabs[_current].Bytes >= bytes)
        {
            return;
        }

        // Idle slabs go before a larger one comes, so that the peak is what the request needs.
        ReleaseIdle();
        bytes = Math.Max(bytes, SmallestSlab);
        bool huge = bytes >= HugePages.Size;
        void* start = NativeMemory.AlignedAlloc((nuint)bytes, (nuint)(huge ? HugePages.Size : CacheLine));
        if (huge)
        {
            HugePages.Advise(start, (nuint)bytes);
        }

        _slabs.Add(new((nint)start, bytes));
        ReservedBytes += bytes;
    }

    internal readonly struct Scope(Arena arena, int slab, long used, long taken) : IDisposable
    {
        public void Dispose() => (arena._current, arena._used, arena._taken) = (slab, used, taken);
    }

    private readonly record struct Slab(nint Start, long Bytes);
}
