using System.Buffers;
using System.Text;
using System.Text.Json;

namespace SteinPi.Cli.Output;

/// <summary>Writes the values of <c>--json</c>. Numbers round-trip, and one that JSON cannot hold is null.</summary>
internal static class Json
{
    public static string Object(Action<Utf8JsonWriter> keys)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            keys(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void Number(this Utf8JsonWriter json, string key, double? number)
    {
        json.WritePropertyName(key);
        Value(json, number ?? double.NaN);
    }

    public static void Numbers(this Utf8JsonWriter json, string key, IEnumerable<double> numbers) =>
        Array(json, key, numbers, number => Value(json, number));

    public static void Matrix(this Utf8JsonWriter json, string key, IEnumerable<IEnumerable<double>> rows) => Array(json, key, rows, row =>
    {
        json.WriteStartArray();
        foreach (double number in row)
        {
            Value(json, number);
        }

        json.WriteEndArray();
    });

    public static void Integers(this Utf8JsonWriter json, string key, IEnumerable<long> numbers) =>
        Array(json, key, numbers, json.WriteNumberValue);

    public static void Strings(this Utf8JsonWriter json, string key, IEnumerable<string> texts) =>
        Array(json, key, texts, json.WriteStringValue);

    public static void Shape(this Utf8JsonWriter json, long rows, long distinct, int dimension)
    {
        json.WriteNumber("rows", rows);
        json.WriteNumber("distinct", distinct);
        json.WriteNumber("dimension", dimension);
    }

    private static void Array<T>(Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(key);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    private static void Value(Utf8JsonWriter json, double number)
    {
        if (double.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
