using System.IO.Compression;
using System.IO.Hashing;

namespace SteinPi.IO.Internals;

/// <summary>The content of a zip entry, held at its end against the checksum, which <see cref="ZipArchive"/> does not do.</summary>
internal sealed class ZipEntryInput(string path, ZipArchiveEntry entry) : ReadOnlyStream(entry.Open())
{
    private readonly Crc32 _checksum = new();

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = Inner.Read(buffer);
            _checksum.Append(buffer[..count]);
            bool hasEnded = count == 0 && !buffer.IsEmpty;
            return hasEnded && _checksum.GetCurrentHashAsUInt32() != entry.Crc32 ? throw new InvalidDataException() : count;
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentOutOfRangeException or IOException)
        {
            throw Problem.In(path, $"the archive is damaged", "Copy or save it again", error);
        }
    }
}
