using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace SteinPi.IO.Internals;

/// <summary>Writes NumPy's <c>.npy</c> format, as a matrix or a record array of doubles.</summary>
internal static class NpyWriter
{
    private const int Alignment = 64;

    /// <summary>numpy.load refuses a header of more than 10,000 characters.</summary>
    private const int LongestFields = 9_800;

    private static string Double => TypeCode("f8");

    /// <summary>Whether NumPy reads a record array with a field for each of these columns.</summary>
    public static bool CanName(IReadOnlyList<string> columns) => Fields(columns).Length <= LongestFields
        && !columns.Contains("") && columns.Select(Quote).Distinct().Count() == columns.Count;

    /// <summary>Writes a matrix if all the columns are values, and otherwise records.</summary>
    public static void Write(Stream stream, OutputTable table)
    {
        if (table.ValueColumns == table.Names.Count)
        {
            WriteHeader(stream, Double, $"{table.Rows}, {table.Names.Count}");
        }
        else
        {
            string fields = CanName(table.Names)
                ? Fields(table.Names)
                : $"('draws', {Double}, ({table.ValueColumns},)), {Fields(table.Names.Skip(table.ValueColumns))}";
            WriteHeader(stream, $"[{fields}]", $"{table.Rows},");
        }

        double[] cells = new double[table.Names.Count];
        for (int row = 0; row < table.Rows; row++)
        {
            table.FillRow(row, cells);
            stream.Write(MemoryMarshal.AsBytes(cells.AsSpan()));
        }
    }

    public static void WriteVector<T>(Stream stream, string type, T[] values)
        where T : unmanaged
    {
        WriteHeader(stream, TypeCode(type), $"{values.Length},");
        stream.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static void WriteStrings(Stream stream, string[] strings)
    {
        int bytes = Math.Max(4, strings.Max(Encoding.UTF32.GetByteCount));
        WriteHeader(stream, $"'<U{bytes / 4}'", $"{strings.Length},");
        foreach (string text in strings)
        {
            byte[] cell = new byte[bytes];
            Encoding.UTF32.GetBytes(text, cell);
            stream.Write(cell);
        }
    }

    private static string TypeCode(string type) => $"'{(BitConverter.IsLittleEndian ? '<' : '>')}{type}'";

    private static string Fields(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"({Quote(name)}, {Double})"));

    private static void WriteHeader(Stream stream, string type, string shape)
    {
        // Version 1 is the most widely read, but only version 3 takes UTF-8 or a long header.
        byte[] text = Encoding.UTF8.GetBytes($"{{'descr': {type}, 'fortran_order': False, 'shape': ({shape}), }}");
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
