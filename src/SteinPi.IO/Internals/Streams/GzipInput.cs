using System.IO.Compression;

namespace SteinPi.IO.Internals;

/// <summary>Undoes gzip, refusing data that is damaged, is cut off or expands without bound.</summary>
internal sealed class GzipInput : ReadOnlyStream
{
    private readonly string _path;
    private readonly PaddedInput _compressed;
    private long _expanded;

    public GzipInput(string path, Stream compressed)
        : this(path, new PaddedInput(compressed))
    {
    }

    private GzipInput(string path, PaddedInput compressed)
        : base(new GZipStream(compressed, CompressionMode.Decompress)) => (_path, _compressed) = (path, compressed);

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = Inner.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw Problem.In(_path, $"the gzip data is damaged or cut off", "Copy or compress the file again", error);
        }

        Limits.CheckExpansion(_path, _compressed.BytesRead, _expanded += count);
        return count;
    }

    /// <summary>
    /// <see cref="GZipStream"/> takes a cut-off file for a whole one. So two zero bytes follow the input: after a whole file they are
    /// trailing padding, at which it stops, and otherwise it asks for more.
    /// </summary>
    private sealed class PaddedInput(Stream inner) : ReadOnlyStream(inner)
    {
        private bool _isPadded;

        public long BytesRead { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = _isPadded ? throw new InvalidDataException() : Inner.Read(buffer);
            BytesRead += count;
            if (count > 0)
            {
                return count;
            }

            _isPadded = true;
            buffer[..2].Clear();
            return 2;
        }
    }
}
