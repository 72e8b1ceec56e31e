using System.Text.Json;
using SteinPi.IO.Internals;
using SteinPi.Targets;

namespace SteinPi.IO;

/// <summary>Saves a fitted geometry as versioned JSON, so that one kernel can score several samplers.</summary>
public static class GeometryFile
{
    private const string FormatName = "steinpi-geometry";
    private const int Version = 1;

    /// <summary>Writes a geometry with digits that read back exactly, replacing the file atomically.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="geometry">The geometry.</param>
    /// <param name="names">The coordinates' names, if they have any, for <see cref="Load"/> to check.</param>
    public static void Save(string path, FittedGeometry geometry, IReadOnlyList<string>? names = null)
    {
        ArgumentNullException.ThrowIfNull(geometry);
        ArgumentOutOfRangeException.ThrowIfNotEqual(names?.Count ?? geometry.Dimension, geometry.Dimension, nameof(names));
        OutputFile.Write(path, stream =>
        {
            using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
            json.WriteStartObject();
            json.WriteString("format", FormatName);
            json.WriteNumber("version", Version);
            WriteNames(json, names);
            json.WritePropertyName("center");
            WriteVector(json, geometry.Center);
            WriteMatrix(json, "scale", geometry.Scale, geometry.Dimension);
            WriteMatrix(json, "precision", geometry.Precision, geometry.Dimension);
            json.WriteEndObject();
        });
    }

    /// <summary>Reads a geometry that <see cref="Save"/> wrote.</summary>
    /// <param name="path">The file to read.</param>
    /// <param name="names">The names of the coordinates to which it will be applied, if they have any.</param>
    /// <exception cref="InvalidDataException">The file is not a geometry, or has these names in another order.</exception>
    public static FittedGeometry Load(string path, IReadOnlyList<string>? names = null)
    {
        using var input = InputStream.Open(path);
        try
        {
            using var document = JsonDocument.Parse(TextEncoding.Open(input, name: null));
            JsonElement root = document.RootElement;
            CheckVersion(input.Path, root);
            double[] center = ReadVector(root.GetProperty("center"));
            CheckOrder(input.Path, root, names);
            return new FittedGeometry(ReadMatrix(root, "precision", center.Length), center, ReadMatrix(root, "scale", center.Length));
        }
        catch (JsonException error)
        {
            string place = $"{input.Path}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}";
            throw Problem.In(place, $"this is not valid JSON", "Give a geometry that steinpi saved", error);
        }
        catch (Exception error) when (error is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Problem.In(
                input.Path, $"a geometry needs a version, a center of d numbers, and a d × d scale and precision", inner: error);
        }
        catch (ArgumentException error)
        {
            throw Problem.In(input.Path, $"{error.Message.Split(" (Parameter")[0].TrimEnd('.')}", inner: error);
        }
    }

    private static void CheckVersion(string path, JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object
            || !root.TryGetProperty("format", out JsonElement format) || !format.ValueEquals(FormatName))
        {
            throw Problem.In(path, $"this is not a saved geometry: its \"format\" must be \"{FormatName}\"");
        }

        if (root.GetProperty("version").GetInt32() is not Version and int version)
        {
            throw Problem.In(path, $"the geometry has version {version}, and this program reads version {Version}", "Update SteinPi");
        }
    }

    /// <summary>Another sampler may have names of its own, but the same names in other places would be a silent mistake.</summary>
    private static void CheckOrder(string path, JsonElement root, IReadOnlyList<string>? names)
    {
        if (names is null || !root.TryGetProperty("names", out JsonElement list))
        {
            return;
        }

        string[] saved = [.. list.EnumerateArray().Select(name => name.GetString() ?? "")];
        var index = new NameIndex(saved, Enumerable.Range(0, saved.Length));
        if (!IsStanOrder(saved, names) && !IsStanOrder(names, saved)
            && names.Where((name, position) => index.Find(name) is >= 0 and int found && found != position).Any())
        {
            throw Problem.In(path, $"it was fitted to {Problem.List(saved)}, not {Problem.List(names)}", "Give that order with --columns");
        }
    }

    /// <summary>Whether one list is as Stan names its coordinates, and the other has the same coordinates' right names.</summary>
    private static bool IsStanOrder(IReadOnlyList<string> written, IReadOnlyList<string> right) => written.Count == right.Count
        && StanVariable.Find(written).TrueForAll(variable => variable.StorageOrders().Exists(order =>
            order.Index().All(element => right[variable.Start + element.Index] == written[variable.Start + element.Item])));

    private static double[] ReadVector(JsonElement array) => [.. array.EnumerateArray().Select(number => number.GetDouble())];

    private static double[] ReadMatrix(JsonElement root, string name, int dimension)
    {
        double[][] rows = [.. root.GetProperty(name).EnumerateArray().Select(ReadVector)];
        return rows.Length == dimension && Array.TrueForAll(rows, row => row.Length == dimension)
            ? [.. rows.SelectMany(row => row)]
            : throw new FormatException();
    }

    private static void WriteNames(Utf8JsonWriter json, IReadOnlyList<string>? names)
    {
        if (names is not null)
        {
            json.WriteStartArray("names");
            foreach (string name in names)
            {
                json.WriteStringValue(name);
            }

            json.WriteEndArray();
        }
    }

    private static void WriteVector(Utf8JsonWriter json, ReadOnlySpan<double> values)
    {
        json.WriteStartArray();
        foreach (double value in values)
        {
            json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }

    private static void WriteMatrix(Utf8JsonWriter json, string name, ReadOnlySpan<double> values, int dimension)
    {
        json.WriteStartArray(name);
        for (int row = 0; row < dimension; row++)
        {
            WriteVector(json, values.Slice(row * dimension, dimension));
        }

        json.WriteEndArray();
    }
}
