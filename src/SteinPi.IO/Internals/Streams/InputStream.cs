using System.Buffers.Binary;

namespace SteinPi.IO.Internals;

/// <summary>A file, pipe or standard input, with gzip undone, whose first bytes can be seen before they are read.</summary>
internal sealed class InputStream : ReadOnlyStream
{
    private const int HeadBytes = 64;
    private const int BelievableExpansion = 20;

    private readonly byte[] _head;
    private int _headRead;

    private InputStream(string path, Stream inner, long expectedLength)
        : base(inner)
    {
        byte[] head = new byte[HeadBytes];
        _head = head[..inner.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        Path = path;
        ExactLength = inner.CanSeek && inner.Length > 0 ? inner.Length : null;
        ExpectedLength = ExactLength ?? expectedLength;
    }

    /// <summary>The file, as messages name it.</summary>
    public string Path { get; }

    public ReadOnlySpan<byte> Head => _head;

    /// <summary>The number of bytes in a plain file; null for a pipe or gzip.</summary>
    public long? ExactLength { get; }

    /// <summary>The likely number of bytes, or 0 if there is no telling.</summary>
    public long ExpectedLength { get; }

    public bool IsCompressed => Inner is GzipInput;

    public static InputStream Open(string path)
    {
        Stream stream = path == Paths.StandardInput ? Console.OpenStandardInput() : OpenFile(path);
        try
        {
            var raw = new InputStream(Paths.Display(path), stream, 0);
            return raw.Head is [0x1F, 0x8B, ..] ? new InputStream(raw.Path, new GzipInput(raw.Path, raw), raw.DeclaredGzipLength()) : raw;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The whole content, for formats that need to seek. A pipe is copied to memory.</summary>
    public Stream ToSeekable()
    {
        if (ExactLength is not null)
        {
            Inner.Position = 0;
            return new BufferedStream(Inner);
        }

        var copy = new MemoryStream();
        byte[] block = new byte[1 << 16];
        while (Read(block) is > 0 and int count)
        {
            if (copy.Length + count > Limits.PipedContainerBytes)
            {
                throw Problem.In(
                    Path, $"piped or gzipped, this format may take {Limits.PipedContainerBytes >> 20} MB", "Give a plain file");
            }

            copy.Write(block, 0, count);
        }

        Dispose();
        copy.Position = 0;
        return copy;
    }

    public override int Read(Span<byte> buffer)
    {
        if (_headRead == _head.Length)
        {
            // A terminal must not be asked again after its end.
            return _head.Length < HeadBytes ? 0 : Inner.Read(buffer);
        }

        int count = Math.Min(buffer.Length, _head.Length - _headRead);
        _head.AsSpan(_headRead, count).CopyTo(buffer);
        _headRead += count;
        return count;
    }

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
            throw new IOException(Directory.Exists(path) ? $"{path} is a folder. Name the files in it." : $"{path}: access denied.", error);
        }
    }

    /// <summary>The length that a gzip file's last four bytes give, as far as it is believable.</summary>
    private long DeclaredGzipLength()
    {
        byte[] trailer = new byte[4];
        return Inner is FileStream file && ExactLength is > 4 and long length
            && RandomAccess.Read(file.SafeFileHandle, trailer, length - 4) == 4
            ? Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(trailer), BelievableExpansion * length)
            : 0;
    }
}
