using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace SteinPi.Models;

/// <summary>Gets the text out of a data file, whatever its compression and Unicode encoding.</summary>
internal static class DataFile
{
    public static byte[] ReadUtf8(string path, int maxBytes)
    {
        if (Directory.Exists(path))
        {
            throw new IOException($"{path} is a folder, not a data file.");
        }

        using FileStream file = File.OpenRead(path);
        try
        {
            byte[] bytes = ReadAll(file, maxBytes);
            return ToUtf8(bytes switch
            {
                [(byte)'P', (byte)'K', < 8, < 9, ..] => Unzip(bytes, maxBytes),
                [0x1F, 0x8B, ..] => Gunzip(bytes, maxBytes),
                _ => bytes,
            });
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }

    private static byte[] Gunzip(byte[] bytes, int maxBytes)
    {
        using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        return ReadAll(stream, maxBytes);
    }

    private static byte[] Unzip(byte[] bytes, int maxBytes)
    {
        using ZipArchive archive = OpenArchive(bytes);

        // macOS adds hidden companions to the files that it zips.
        List<ZipArchiveEntry> files = [.. archive.Entries.Where(entry => entry.Name is not ([] or ['.', ..]))];
        if (files.Count > 1)
        {
            files.RemoveAll(entry => !entry.Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase));
        }

        if (files is not [ZipArchiveEntry json])
        {
            throw new InvalidDataException($"The archive must hold one JSON file, but holds {files.Count}.");
        }

        using Stream stream = json.IsEncrypted ? throw new InvalidDataException("The archive is encrypted.") : json.Open();
        byte[] text = ReadAll(stream, maxBytes);
        return Checksum(text) == json.Crc32 ? text : throw new InvalidDataException("The archive is damaged: its checksum does not match.");
    }

    private static ZipArchive OpenArchive(byte[] bytes)
    {
        try
        {
            return new ZipArchive(new MemoryStream(bytes));
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("The archive is damaged or cut short.", error);
        }
    }

    // ZipArchive does not verify CRC-32, and the only one that .NET exposes is in the trailer of a gzip stream.
    private static uint Checksum(byte[] bytes)
    {
        using var buffer = new MemoryStream();
        using (var gzip = new GZipStream(buffer, CompressionLevel.NoCompression, leaveOpen: true))
        {
            gzip.Write(bytes);
        }

        return bytes.Length == 0 ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(buffer.GetBuffer().AsSpan((int)buffer.Length - 8));
    }

    /// <summary>Counts as it reads, because a pipe has no length and an archive may lie about its own.</summary>
    private static byte[] ReadAll(Stream stream, int maxBytes)
    {
        using var all = new MemoryStream();
        Span<byte> chunk = stackalloc byte[16384];
        for (int count; (count = stream.Read(chunk)) > 0;)
        {
            if (all.Length + count > maxBytes)
            {
                throw new InvalidDataException($"The data is larger than the limit of {maxBytes} bytes.");
            }

            all.Write(chunk[..count]);
        }

        return all.ToArray();
    }

    // JSON starts with ASCII, so the zeros at the start show the encoding even without a byte-order mark.
    private static byte[] ToUtf8(byte[] bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [_, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        int start = bytes.AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        return start == 0 && encoding == Encoding.UTF8 && Utf8.IsValid(bytes)
            ? bytes
            : Encoding.Convert(encoding, Encoding.UTF8, bytes, start, bytes.Length - start);
    }
}
