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

    public static NpyHeader Read(string path, Stream stream)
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
            return Interpret(path, literal as List<object> ?? [], prefixBytes + text.Length);
        }
        catch (Exception error) when (error is FormatException or EndOfStreamException or OverflowException)
        {
            throw Problem.In(path, $"its .npy header is damaged or cut off", "Save the array again with numpy.save", error);
        }
    }

    private static NpyHeader Interpret(string path, List<object> entries, int bytes)
    {
        object? Entry(string key) => entries.IndexOf(key) is >= 0 and int index ? entries.ElementAtOrDefault(index + 1) : null;
        if (Entry("shape") is not List<object> extents || Entry("fortran_order") is not bool isFortranOrder)
        {
            throw new FormatException();
        }

        long[] shape = [.. extents.Select(extent => extent as long? ?? throw new FormatException())];
        if (Entry("descr") is not List<object> fields)
        {
            return new NpyHeader(shape, isFortranOrder, [ParseType(path, Entry("descr"))], null, bytes);
        }

        List<List<object>> pairs = fields.ConvertAll(field =>
            field is List<object> and [string, _] pair ? pair : throw Unsupported(path, "nested records"));
        NumberType[] types = [.. pairs.Select(pair => ParseType(path, pair[1]))];
        return new NpyHeader(shape, isFortranOrder, types, [.. pairs.Select(pair => (string)pair[0])], bytes);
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
