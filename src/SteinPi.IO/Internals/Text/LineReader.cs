using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>A line's place in the reader's buffer, good until the next refill, and its 1-based number in the file.</summary>
internal readonly record struct Line(int Start, int Length, long Number);

/// <summary>Splits a stream at LF, CRLF or CR, a buffer at a time, without copying.</summary>
internal sealed class LineReader(string path, Stream stream, long? length) : IDisposable
{
    private const int BufferBytes = 1 << 21;

    private byte[] _buffer = GC.AllocateUninitializedArray<byte>((int)Math.Min(BufferBytes, (length + 1) ?? BufferBytes));
    private int _start;
    private int _end;
    private long _number;

    /// <summary>Whether all that is left of the stream is in the buffer.</summary>
    public bool IsExhausted { get; private set; }

    public ReadOnlySpan<byte> this[Line line] => _buffer.AsSpan(line.Start, line.Length);

    /// <summary>A line and all that follows it in the buffer.</summary>
    public ReadOnlySpan<byte> From(Line line) => _buffer.AsSpan(line.Start, _end - line.Start);

    /// <summary>Whether the stream ends within the line.</summary>
    public bool IsUnterminated(Line line) => IsExhausted && line.Start + line.Length == _end;

    /// <summary>Takes the next line, if the whole of it is in the buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNext(out Line line)
    {
        ReadOnlySpan<byte> rest = _buffer.AsSpan(_start, _end - _start);
        int length = rest.IndexOfAny((byte)'\n', (byte)'\r');

        // A final CR may be the first half of a CRLF.
        if (rest.IsEmpty || (!IsExhausted && (length < 0 || length == rest.Length - 1)))
        {
            line = default;
            return false;
        }

        length = length < 0 ? rest.Length : length;
        line = new Line(_start, length, ++_number);
        _start += Math.Min(rest.Length, length + (rest[length..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1));
        return true;
    }

    /// <summary>The density of lines in what is left of the buffer.</summary>
    public double LinesPerByte()
    {
        ReadOnlySpan<byte> rest = _buffer.AsSpan(_start, _end - _start);
        return (1.0 + Math.Max(rest.Count((byte)'\n'), rest.Count((byte)'\r'))) / rest.Length;
    }

    /// <summary>Makes a line the next to be taken.</summary>
    public void Rewind(Line line) => (_start, _number) = (line.Start, line.Number - 1);

    /// <summary>Drops the lines taken and reads more. Returns false if the stream had ended.</summary>
    public bool Refill()
    {
        Array.Copy(_buffer, _start, _buffer, 0, _end - _start);
        (_start, _end) = (0, _end - _start);
        return Extend();
    }

    /// <summary>Reads more and keeps every line, growing the buffer if it is full. Returns false if the stream had ended.</summary>
    public bool Extend()
    {
        if (IsExhausted)
        {
            return false;
        }

        if (_end >= Limits.LineBytes)
        {
            throw Problem.In(
                $"{path}, line {_number + 1}", $"no row ends within the limit of {Limits.LineBytes >> 20} MB", "Put each draw on a line");
        }

        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, Math.Min(2 * _end, Limits.LineBytes));
        }

        _end += stream.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
        IsExhausted = _end < _buffer.Length;
        return true;
    }

    public void Dispose() => stream.Dispose();
}
