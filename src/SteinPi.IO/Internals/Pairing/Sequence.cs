using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>A list of integers stored as arithmetic runs, so that the line numbers of a billion rows take a few bytes.</summary>
internal sealed class Sequence
{
    private readonly List<long> _starts = [];
    private readonly List<long> _firsts = [];
    private readonly List<long> _steps = [];
    private long _count;
    private long _last;
    private long _step;

    public long this[long index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, _count);
            int found = _starts.BinarySearch(index);
            int run = found >= 0 ? found : ~found - 1;
            return _firsts[run] + ((index - _starts[run]) * _steps[run]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value)
    {
        if (value != _last + _step || _count == 0)
        {
            Turn(value);
        }

        _last = value;
        _count++;
    }

    private void Turn(long value)
    {
        if (_count > 0 && _starts[^1] == _count - 1)
        {
            _steps[^1] = _step = value - _last;
            return;
        }

        _starts.Add(_count);
        _firsts.Add(value);
        _steps.Add(_step);
    }
}
