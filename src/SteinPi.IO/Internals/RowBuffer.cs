using System.Runtime.InteropServices;
using SteinPi.Native;

namespace SteinPi.IO.Internals;

/// <summary>
/// Collects a matrix whose number of rows is only roughly known. If the guess was high enough it is never copied. Rows beyond the
/// guess wait in native blocks, each freed as it is joined, so that even a pipe's numbers are not held twice.
/// </summary>
internal sealed unsafe class RowBuffer : IDisposable
{
    private const int BlockValues = 1 << 20;

    private readonly int _width;
    private readonly int _blockLength;
    private readonly double[] _first;
    private readonly Queue<nint> _blocks = [];
    private double* _lastBlock;
    private long _length;

    public RowBuffer(int width, long expectedRows)
    {
        // Pages that are never touched cost nothing, so a generous guess is cheap.
        _width = width;
        _first = HugePages.Allocate((int)((expectedRows + expectedRows / 8) * width));
        _blockLength = Math.Max(1, BlockValues / Math.Max(1, width)) * width;
    }

    /// <summary>Room for at least one more row.</summary>
    public Span<double> Reserve()
    {
        if (_length < _first.Length || _width == 0)
        {
            return _first.AsSpan((int)_length);
        }

        int free = (int)(_first.Length + (long)_blocks.Count * _blockLength - _length);
        if (free == 0)
        {
            _lastBlock = (double*)NativeMemory.Alloc((nuint)_blockLength, sizeof(double));
            _blocks.Enqueue((nint)_lastBlock);
            free = _blockLength;
        }

        return new Span<double>(_lastBlock + _blockLength - free, free);
    }

    /// <summary>Counts rows that were written to the reserved room.</summary>
    public void Advance(int rows) => _length += (long)rows * _width;

    /// <summary>All the rows. The buffer is spent afterwards.</summary>
    public ReadOnlyMemory<double> Join()
    {
        if (_length <= _first.Length)
        {
            return _first.AsMemory(0, (int)_length);
        }

        double[] all = HugePages.Allocate((int)_length);
        _first.CopyTo(all, 0);
        for (Span<double> rest = all.AsSpan(_first.Length); !rest.IsEmpty; NativeMemory.Free((void*)_blocks.Dequeue()))
        {
            var block = new Span<double>((void*)_blocks.Peek(), Math.Min(_blockLength, rest.Length));
            block.CopyTo(rest);
            rest = rest[block.Length..];
        }

        return all;
    }

    public void Dispose()
    {
        while (_blocks.TryDequeue(out nint block))
        {
            NativeMemory.Free((void*)block);
        }
    }
}
