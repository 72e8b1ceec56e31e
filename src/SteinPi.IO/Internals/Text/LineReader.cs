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

    /// <summary>Drops the lines taken and reads more, growing the buffer if none were. Returns false if the stream had ended.</summary>
    public bool Refill()
    {
        if (IsExhausted)
        {
            return false;
        }

        int kept = _end - _start;
        if (kept >= Limits.LineBytes)
        {
            throw Problem.In($"{path}, line {_number + 1}", $"no row ends within the limit of {Limits.LineBytes >> 20} MB. Put each draw on a line");
        }

        byte[] buffer = kept == _buffer.Length ? GC.AllocateUninitializedArray<byte>(Math.Min(2 * kept, Limits.LineBytes)) : _buffer;
        Array.Copy(_buffer, _start, buffer, 0, kept);
        (_buffer, _start) = (buffer, 0);
        _end = kept + stream.ReadAtLeast(buffer.AsSpan(kept), buffer.Length - kept, throwOnEndOfStream: false);
        IsExhausted = _end < buffer.Length;
        return true;
    }

    public void Dispose() => stream.Dispose();
}
