using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace SteinPi.IO.Internals;

/// <summary>Writes NumPy's <c>.npy</c> format, as a matrix or a record array of doubles.</summary>
internal static class NpyWriter
{
    private const int Alignment = 64;

    public static void Write(Stream stream, OutputTable table)
    {
        string type = BitConverter.IsLittleEndian ? "'<f8'" : "'>f8'";
        string fields = table.IsRecords ? $"[{string.Join(", ", table.Names.Select(name => $"({Quote(name)}, {type})"))}]" : type;
        string shape = table.IsRecords ? $"({table.Rows},)" : $"({table.Rows}, {table.Names.Count})";
        WriteHeader(stream, $"{{'descr': {fields}, 'fortran_order': False, 'shape': {shape}, }}");
        double[] cells = new double[table.Names.Count];
        for (int row = 0; row < table.Rows; row++)
        {
            table.FillRow(row, cells);
            stream.Write(MemoryMarshal.AsBytes(cells.AsSpan()));
        }
    }

    private static void WriteHeader(Stream stream, string dictionary)
    {
        // Version 1 is the most widely read, but only version 3 takes UTF-8 or a long header.
        byte[] text = Encoding.UTF8.GetBytes(dictionary);
        bool isSimple = Ascii.IsValid(text) && text.Length < ushort.MaxValue - Alignment;
        int start = isSimple ? 10 : 12;
        byte[] header = new byte[(start + text.Length + Alignment) / Alignment * Alignment];
        NpyHeader.Magic.CopyTo(header);
        header[6] = isSimple ? (byte)1 : (byte)3;
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(8), header.Length - start);
        header.AsSpan(start).Fill((byte)' ');
        text.CopyTo(header, start);
        header[^1] = (byte)'\n';
        stream.Write(header);
    }

    private static string Quote(string name) =>
        $"'{name.ReplaceLineEndings(" ").Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", @"\'", StringComparison.Ordinal)}'";
}
