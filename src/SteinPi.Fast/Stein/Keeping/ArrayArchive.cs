using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace SteinPi.Keeping;

/// <summary>Named arrays as a NumPy <c>.npz</c> file, with a checksum of them all. It reads back only the layout that it writes.</summary>
internal sealed class ArrayArchive : IDisposable
{
    private const string ChecksumName = "checksum";

    // Larger arrays are stored as they are. That is quicker, and means that no honest entry is much larger than its file.
    private const int LargestPacked = 1 << 20;

    // NumPy's magic, version and length, and its description padded with spaces.
    private const int HeaderLength = 128;

    private readonly ZipArchive _zip;
    private readonly long _fileLength;
    private uint _checksum;

    private ArrayArchive(ZipArchive zip, long fileLength) => (_zip, _fileLength) = (zip, fileLength);

    public static ArrayArchive Create(Stream stream) => new(new(stream, ZipArchiveMode.Create, leaveOpen: true), 0);

    /// <exception cref="InvalidDataException">The stream holds no whole archive.</exception>
    public static ArrayArchive Open(Stream stream)
    {
        Span<byte> magic = stackalloc byte[2];
        if (stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false) < magic.Length || !magic.SequenceEqual("PK"u8))
        {
            throw new InvalidDataException("It does not begin as a zip archive does.");
        }

        // An archive's offsets count from its own start, and its directory is at its end.
        if (!stream.CanSeek || stream.Position != magic.Length)
        {
            var copy = new MemoryStream();
            copy.Write(magic);
            stream.CopyTo(copy);
            stream = copy;
        }

        return new(new(stream, ZipArchiveMode.Read, leaveOpen: true), stream.Length);
    }

    public bool Has(string name) => _zip.GetEntry($"{name}.npy") is not null;

    /// <param name="name">The array's.</param>
    /// <param name="values">In rows.</param>
    /// <param name="columns">Null for a vector.</param>
    public void Write<T>(string name, ReadOnlySpan<T> values, int? columns = null)
        where T : unmanaged
    {
        long size = (long)values.Length * SizeOf<T>();
        ZipArchiveEntry entry =
            _zip.CreateEntry($"{name}.npy", size < LargestPacked ? CompressionLevel.Optimal : CompressionLevel.NoCompression);

        // The same result gives the same bytes.
        entry.LastWriteTime = new DateTime(1980, 1, 1);
        using Stream content = entry.Open();
        content.Write(Header<T>(values.Length, columns));
        for (int count; !values.IsEmpty; values = values[count..])
        {
            count = Math.Min(values.Length, LargestPacked);
            content.Write(MemoryMarshal.AsBytes(values[..count]));
            AddToChecksum(MemoryMarshal.AsBytes(values[..count]));
        }
    }

    /// <summary>Reads an array, in the order in which they were written.</summary>
    /// <exception cref="InvalidDataException">It is missing, cut, too large, or of another type or shape.</exception>
    public T[] Read<T>(string name, int? columns = null, int? rows = null)
        where T : unmanaged
    {
        ZipArchiveEntry entry = _zip.GetEntry($"{name}.npy") ?? throw new InvalidDataException($"It has no array '{name}'.");
        (long length, long rest) = Math.DivRem(entry.Length - HeaderLength, SizeOf<T>());
        if (entry.Length > Math.Max(LargestPacked + HeaderLength, _fileLength) || length > Array.MaxLength)
        {
            throw new InvalidDataException($"Its array '{name}' claims {entry.Length:N0} bytes, in a file of {_fileLength:N0}.");
        }

        using Stream content = entry.Open();
        Span<byte> header = stackalloc byte[HeaderLength];
        content.ReadExactly(header);
        if (rest != 0 || length < 0 || length != (rows ?? length / Math.Max(columns ?? 1, 1)) * (columns ?? 1)
            || !header.SequenceEqual(Header<T>((int)length, columns)))
        {
            throw new InvalidDataException($"Its array '{name}' has the wrong type or shape.");
        }

        var values = new T[length];
        for (Span<T> left = values; !left.IsEmpty; left = left[Math.Min(left.Length, LargestPacked)..])
        {
            Span<byte> bytes = MemoryMarshal.AsBytes(left[..Math.Min(left.Length, LargestPacked)]);
            content.ReadExactly(bytes);
            AddToChecksum(bytes);
        }

        return values;
    }

    public void WriteChecksum() => Write<int>(ChecksumName, [(int)_checksum]);

    /// <exception cref="InvalidDataException">What has been read is not what was written.</exception>
    public void RequireChecksum()
    {
        if ((int)_checksum != Read<int>(ChecksumName, rows: 1)[0])
        {
            throw new InvalidDataException("Its checksum is wrong, so it has been damaged or edited.");
        }
    }

    public void Dispose() => _zip.Dispose();

    private static unsafe int SizeOf<T>()
        where T : unmanaged => sizeof(T);

    private static byte[] Header<T>(int length, int? columns)
    {
        string type = typeof(T) == typeof(double) ? "<f8" : typeof(T) == typeof(int) ? "<i4" : "|u1";
        string text = string.Create(
            CultureInfo.InvariantCulture,
            $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({length / Math.Max(columns ?? 1, 1)},{columns}), }}");
        return [0x93, .. "NUMPY"u8, 1, 0, HeaderLength - 10, 0, .. Encoding.ASCII.GetBytes(text.PadRight(HeaderLength - 11) + '\n')];
    }

    private void AddToChecksum(ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            _checksum = BitOperations.Crc32C(_checksum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte last in bytes)
        {
            _checksum = BitOperations.Crc32C(_checksum, last);
        }
    }
}
