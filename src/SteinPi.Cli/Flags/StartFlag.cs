using System.CommandLine;
using System.Text.Json;

namespace SteinPi.Cli.Flags;

/// <summary>Where the search for the posterior begins, in the model's own names and on its constrained scale.</summary>
internal static class StartFlag
{
    public static Option Option { get; } = Flag.Values(
        "--start", "NAME=VALUE|FILE", "Where to start: parameters' values, or a JSON file like Stan's inits. By default at random.");

    /// <summary>A parameter that is not given starts where its unconstrained coordinates are zero.</summary>
    public static SampleOptions Apply(FlagValues flags, Target model, SampleOptions options)
    {
        string[] words = flags.Texts(Option);
        if (words is [])
        {
            return options;
        }

        double[] point = new double[model.Dimension], values = new double[model.Names.Count];
        model.Constrain(point, values);
        try
        {
            foreach ((string name, double value) in words.SelectMany(word => File.Exists(word) ? Read(word) : [Pair(word)]))
            {
                foreach (int index in model.Lookup.Elements(name))
                {
                    values[index] = index < model.ParameterCount ? value : throw new ArgumentException($"{name} is not a parameter.");
                }
            }

            model.Unconstrain(values, point);
        }
        catch (Exception error) when (error is KeyNotFoundException or ArgumentException)
        {
            throw new ArgumentException($"{Option.Name}: {error.Message}", error);
        }

        return options with { Start = point };
    }

    private static (string Name, double Value) Pair(string word) =>
        word.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var text] && FlagValues.TryNumber(text, out double value)
            ? (name, value)
            : throw new ArgumentException($"'{word}' is neither a file nor NAME=VALUE with a finite number.");

    private static List<(string Name, double Value)> Read(string path)
    {
        try
        {
            using JsonDocument json = JsonDocument.Parse(File.ReadAllText(path));
            return json.RootElement.ValueKind == JsonValueKind.Object
                ? [.. json.RootElement.EnumerateObject().SelectMany(entry => Flatten(path, entry.Name, entry.Value))]
                : throw new ArgumentException($"{path} must hold one JSON object, such as {{\"mu\": 1, \"beta\": [0, 2]}}.");
        }
        catch (JsonException error)
        {
            throw new ArgumentException($"{path} is not JSON, at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}.");
        }
    }

    private static IEnumerable<(string Name, double Value)> Flatten(string path, string name, JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Array => json.EnumerateArray().SelectMany((inner, index) => Flatten(path, $"{name}.{index + 1}", inner)),
        JsonValueKind.Number when json.GetDouble() is var value && double.IsFinite(value) => [(name, value)],
        _ => throw new ArgumentException($"In {path}, {name} must be a finite number or an array of them."),
    };
}
