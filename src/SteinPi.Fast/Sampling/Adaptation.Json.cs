using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using SteinPi.Numerics;
using SteinPi.Sampling;

namespace SteinPi;

public sealed partial class Adaptation
{
    private const string Format = "steinpi-adaptation";
    private const int Version = 1;

    private Adaptation(JsonElement json)
    {
        Demand(json.ValueKind == JsonValueKind.Object && Text(json, "format") == Format, "format", $"must be \"{Format}\"");
        Demand(Number(json, "version") == Version, "version", $"must be {Version}, the only one that this release reads");
        (StepSize, double moves, string? sampler) = (Number(json, "step_size"), Number(json, "trajectories"), Text(json, "sampler"));
        Demand(sampler is "mala" or "nuts", "sampler", "must be \"mala\" or \"nuts\"");
        Demand(StepSize > 0, "step_size", "must be a positive number");
        int most = sampler == "nuts" ? Dynamics.MostMoves : 1;
        Demand(double.IsInteger(moves) && moves >= 1 && moves <= most, "trajectories", $"must be a whole number from 1 to {most}");
        (Sampler, Moves) = (sampler == "nuts" ? SamplerKind.Nuts : SamplerKind.Mala, (int)moves);

        (_mean, _axes) = (Numbers(json, "mean"), Numbers(json, "axes"));
        (_stretches, _hierarchies, _positions) = (Numbers(json, "stretches"), Numbers(json, "hierarchies"), Numbers(json, "positions"));
        int d = Dimension, rank = IsDense ? 0 : Metric.MostDirections;
        Demand(d > 0, "mean", "must not be empty");
        Demand(IsDense || _axes.Length == d, "axes", $"must hold {d} or {d} × {d} values");
        Demand(_axes.Chunk(IsDense ? d : 1).All(axis => axis.Any(value => value != 0)), "axes", "must have no axis of zero length");
        Demand(!IsDense || AreIndependent(_axes, d), "axes", "must span every direction, but one depends on the others");
        (int rows, int rest) = Math.DivRem(_stretches.Length, d + 1);
        Demand(rest == 0 && rows <= rank, "stretches", $"must hold up to {rank} rows of {d + 1} values");
        Demand(_stretches.Chunk(d + 1).All(row => row[0] > 0), "stretches", "must have a positive number first in each row");
        Demand(Hierarchy.AreValid(_hierarchies, d), "hierarchies", "must describe whole hierarchies of distinct coordinates");
        Demand(_positions.Length > 0 && _positions.Length % d == 0, "positions", $"must hold one or more rows of {d} values");
    }

    /// <summary>Reads what <see cref="ToJson"/> wrote. A run from the result has the same bits as one from the original.</summary>
    /// <exception cref="InvalidDataException">The text is no saved adaptation, or is of a later version.</exception>
    public static Adaptation Parse(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        try
        {
            using JsonDocument document = JsonDocument.Parse(json.AsMemory().TrimStart('\uFEFF'));
            return new(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            throw new InvalidDataException($"The saved adaptation is not JSON. {error.Message}", error);
        }
    }

    /// <summary>Writes everything as versioned JSON, to keep between processes.</summary>
    public string ToJson()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        json.WriteString("sampler", Sampler == SamplerKind.Nuts ? "nuts" : "mala");
        json.WriteNumber("step_size", StepSize);
        json.WriteNumber("trajectories", Moves);
        (string, double[])[] arrays =
            [("mean", _mean), ("axes", _axes), ("stretches", _stretches), ("hierarchies", _hierarchies), ("positions", _positions)];
        foreach ((string key, double[] values) in arrays)
        {
            json.WriteStartArray(key);
            Array.ForEach(values, json.WriteNumberValue);
            json.WriteEndArray();
        }

        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>Gram–Schmidt on the coordinates' columns, so that their units do not matter.</summary>
    private static bool AreIndependent(double[] axes, int d)
    {
        double[] columns = [.. axes];
        SmallMatrix.Transpose(columns, d);
        for (int i = 0; i < d; i++)
        {
            Span<double> column = columns.AsSpan(i * d, d);
            Vectors.Scale(1 / Vectors.SumOfSizes(column), column);
            for (int j = 0; j < 2 * i; j++)
            {
                Span<double> earlier = columns.AsSpan(j % i * d, d);
                Vectors.AddScaled(-Vectors.Dot(earlier, column), earlier, column);
            }

            double left = Math.Sqrt(Vectors.Dot(column, column));
            if (!(left > 1e-15))
            {
                return false;
            }

            Vectors.Scale(1 / left, column);
        }

        return true;
    }

    private static void Demand(bool condition, string key, string problem)
    {
        if (!condition)
        {
            throw new InvalidDataException($"In the saved adaptation, '{key}' {problem}.");
        }
    }

    private static string? Text(JsonElement json, string key) => json.TryGetProperty(key, out JsonElement value) ? value.ToString() : null;

    private static double Number(JsonElement json, string key) =>
        json.TryGetProperty(key, out JsonElement value) ? Number(value) : double.NaN;

    /// <summary>NaN for anything but a finite number.</summary>
    private static double Number(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number) ? number : double.NaN;

    private static double[] Numbers(JsonElement json, string key)
    {
        Demand(json.TryGetProperty(key, out JsonElement array) && array.ValueKind == JsonValueKind.Array, key, "must be an array");
        double[] numbers = [.. array.EnumerateArray().Select(Number)];
        int bad = Array.FindIndex(numbers, double.IsNaN);
        Demand(bad < 0, key, $"must hold finite numbers, but element {bad} (counting from 0) is not one");
        return numbers;
    }

    /// <summary>Lets System.Text.Json read and write an adaptation, as within options, in the form of <see cref="ToJson"/>.</summary>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public sealed class Converter : JsonConverter<Adaptation>
    {
        /// <inheritdoc/>
        public override Adaptation Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Parse(JsonElement.ParseValue(ref reader).GetRawText());

        /// <inheritdoc/>
        public override void Write(Utf8JsonWriter writer, Adaptation value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.ToJson());
    }
}
