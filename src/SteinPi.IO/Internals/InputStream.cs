using System.Buffers.Binary;
using System.IO.Compression;

namespace SteinPi.IO.Internals;

/// <summary>A file, pipe or standard input, with gzip undone, whose first bytes can be seen before they are read.</summary>
internal sealed class InputStream : Stream
{
    private const int HeadBytes = 64;

    private readonly Stream _inner;
    private readonly InputStream? _compressed;
    private readonly byte[] _head;
    private long _position;

    private InputStream(string path, Stream inner, InputStream? compressed)
    {
        (Path, _inner, _compressed) = (path, inner, compressed);
        byte[] head = new byte[HeadBytes];
        int length = 0;
        while (length < head.Length && ReadInner(head.AsSpan(length)) is > 0 and int count)
        {
            length += count;
        }

        _head = head[..length];
    }

    /// <summary>The file, as messages name it.</summary>
    public string Path { get; }

    public ReadOnlySpan<byte> Head => _head;

    public bool IsCompressed => _compressed is not null;

    /// <summary>The number of bytes in a plain file; null for a pipe or gzip.</summary>
    public long? ExactLength => _inner.CanSeek && _inner.Length > 0 ? _inner.Length : null;

    /// <summary>The likely number of bytes, or 0 if there is no telling.</summary>
    public long ExpectedLength => ExactLength ?? _compressed?.DeclaredGzipLength() ?? 0;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => _position; set => throw new NotSupportedException(); }

    public static InputStream Open(string path)
    {
        var raw = new InputStream(Paths.Display(path), path == Paths.StandardInput ? Console.OpenStandardInput() : OpenFile(path), null);
        try
        {
            return raw.Head is [0x1F, 0x8B, ..] ? Decompress(raw) : raw;
        }
        catch
        {
            raw.Dispose();
            throw;
        }
    }

    /// <summary>The whole content, for formats that need to seek. A pipe is copied to memory.</summary>
    public Stream ToSeekable()
    {
        if (ExactLength is not null)
        {
            _inner.Position = 0;
            return _inner;
        }

        var copy = new MemoryStream();
        byte[] block = new byte[1 << 16];
        while (Read(block) is > 0 and int count)
        {
            if (copy.Length + count > Limits.PipedContainerBytes)
            {
                throw Problem.In(Path, $"a piped or gzipped container may hold {Limits.PipedContainerBytes >> 20} MB. Give a plain file");
            }

            copy.Write(block, 0, count);
        }

        Dispose();
        copy.Position = 0;
        return copy;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = _position < _head.Length ? Math.Min(buffer.Length, _head.Length - (int)_position) : 0;
        if (count > 0)
        {
            _head.AsSpan((int)_position, count).CopyTo(buffer);
        }
        else if (!buffer.IsEmpty)
        {
            count = ReadInner(buffer);
        }

        _position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _inner.Dispose();
        base.Dispose(disposing);
    }

    private static InputStream Decompress(InputStream raw) => new(raw.Path, new GZipStream(raw, CompressionMode.Decompress), raw);

    private static FileStream OpenFile(string path)
    {
        try
        {
            // A sampler may still have the file open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new FileNotFoundException($"{path}: there is no such file.", path, error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"{path}: {(Directory.Exists(path) ? "this is a folder; name the files in it" : "permission denied")}.", error);
        }
    }

    private int ReadInner(Span<byte> buffer) => _compressed is null ? _inner.Read(buffer) : Inflate(buffer, _compressed);

    private int Inflate(Span<byte> buffer, InputStream compressed)
    {
        int count;
        try
        {
            count = _inner.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw Problem.In(Path, $"the gzip data is damaged. Copy or compress the file again", error);
        }

        Limits.CheckExpansion(Path, compressed.Position, _position + count);
        return count;
    }

    /// <summary>The length that a gzip file's last four bytes give, if it is believable.</summary>
    private long DeclaredGzipLength()
    {
        Span<byte> trailer = stackalloc byte[4];
        return _inner is FileStream { CanSeek: true, Length: > 4 } file && RandomAccess.Read(file.SafeFileHandle, trailer, file.Length - 4) == 4
            ? Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(trailer), 20 * file.Length)
            : 0;
    }
}
