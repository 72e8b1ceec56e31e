using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace SteinPi.IO.Internals;

/// <summary>The header of an <c>.npy</c> file, versions 1 to 3.</summary>
/// <param name="Shape">The array's extents.</param>
/// <param name="IsFortranOrder">Whether the first index varies fastest.</param>
/// <param name="Types">The type of an element, or of each field of a record.</param>
/// <param name="Fields">The names of a record's fields, or null.</param>
/// <param name="Bytes">The header's own length.</param>
internal sealed record NpyHeader(long[] Shape, bool IsFortranOrder, NumberType[] Types, string[]? Fields, int Bytes)
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NpyHeader Read(string path, Stream stream) => Read(path, stream, (entries, bytes) => Interpret(path, entries, bytes));

    /// <summary>Reads a whole vector of Unicode strings.</summary>
    public static string[] ReadStrings(string path, Stream stream) => Read(path, stream, (entries, _) =>
    {
        if (Entry(entries, "descr") is not (string and ['<', 'U', .. string digits]) || Entry(entries, "shape") is not List<object> shape
            || shape is not [long count] || count > Limits.Columns
            || int.Parse(digits, CultureInfo.InvariantCulture) is not (> 0 and < Limits.NpyHeaderBytes and int letters))
        {
            throw new FormatException();
        }

        byte[] text = new byte[4 * letters];
        string[] strings = new string[count];
        for (int i = 0; i < count; i++)
        {
            stream.ReadExactly(text);
            strings[i] = Encoding.UTF32.GetString(text).TrimEnd('\0');
        }

        return strings;
    });

    private static T Read<T>(string path, Stream stream, Func<List<object>, int, T> interpret)
    {
        try
        {
            byte[] prefix = new byte[12];
            stream.ReadExactly(prefix, 0, 10);
            int version = prefix.AsSpan().StartsWith(Magic) ? prefix[6] : throw new FormatException();
            if (version is < 1 or > 3)
            {
                throw Problem.In(path, $"it is .npy version {version}, and only 1 to 3 can be read");
            }

            int prefixBytes = version == 1 ? 10 : 12;
            stream.ReadExactly(prefix, 10, prefixBytes - 10);
            uint length = BinaryPrimitives.ReadUInt32LittleEndian(prefix.AsSpan(8));
            byte[] text = length <= Limits.NpyHeaderBytes
                ? new byte[length]
                : throw Problem.In(path, $"its header claims {length:N0} bytes, and the limit is {Limits.NpyHeaderBytes >> 20} MB");
            stream.ReadExactly(text);
            object literal = PythonLiteral.Parse((version == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(text));
            return interpret(literal as List<object> ?? [], prefixBytes + text.Length);
        }
        catch (Exception error) when (error is FormatException or EndOfStreamException or OverflowException)
        {
            throw Problem.In(path, $"its .npy header is damaged or cut off", "Save the array again with numpy.save", error);
        }
    }

    private static object? Entry(List<object> entries, string key) =>
        entries.IndexOf(key) is >= 0 and int index ? entries.ElementAtOrDefault(index + 1) : null;

    private static NpyHeader Interpret(string path, List<object> entries, int bytes)
    {
        if (Entry(entries, "shape") is not List<object> extents || Entry(entries, "fortran_order") is not bool isFortranOrder)
        {
            throw new FormatException();
        }

        long[] shape = [.. extents.Select(extent => extent as long? ?? throw new FormatException())];
        if (Entry(entries, "descr") is not List<object> fields)
        {
            return new NpyHeader(shape, isFortranOrder, [ParseType(path, Entry(entries, "descr"))], null, bytes);
        }

        List<(string Name, NumberType Type)> columns = [];
        foreach (object field in fields)
        {
            columns.AddRange((field as List<object>) switch
            {
                [string name, var type] => [(name, ParseType(path, type))],
                [string name, var type, List<object> and [long length]] when columns.Count + length <= Limits.Columns =>
                    Enumerable.Range(1, (int)length).Select(element => ($"{name}[{element}]", ParseType(path, type))),
                _ => throw Unsupported(path, "nested records"),
            });
        }

        return new NpyHeader(
            shape, isFortranOrder, [.. columns.Select(column => column.Type)], [.. columns.Select(column => column.Name)], bytes);
    }

    private static NumberType ParseType(string path, object? description)
    {
        if (description is not (string and ['<' or '>' or '|' or '=', char kind, ..] and string code))
        {
            throw new FormatException();
        }

        int size = int.TryParse(code.AsSpan(2), CultureInfo.InvariantCulture, out int parsed) ? parsed : 0;
        return new NumberType(kind, size, code[0] == '>') is { IsSupported: true } type
            ? type
            : throw Unsupported(path, kind == 'O' ? "pickled Python objects" : $"values of type {Problem.Quote(code)}");
    }

    private static InvalidDataException Unsupported(string path, string content) =>
        Problem.In(path, $"it holds {content}, not real numbers", "Save numpy.asarray(x, dtype=float)");
}
