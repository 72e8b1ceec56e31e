using System.Text.Json;

namespace SteinPi.Benchmarks;

/// <summary>Accepted figures: a committed file for each processor, and a generic one for the others.</summary>
/// <param name="Version">Of this format.</param>
/// <param name="Machine">Where they were measured.</param>
/// <param name="InstructionSet">As <see cref="Stein.InstructionSet"/>.</param>
/// <param name="Workloads">The figures, by name.</param>
internal sealed record Baseline(int Version, string Machine, string InstructionSet, Dictionary<string, Figures> Workloads)
{
    public const int CurrentVersion = 1;

    public static string GenericPath => PathOf("generic");

    public static string ProcessorPath => PathOf(string.Join('-', Words(Benchmarks.Machine.Processor)).ToLowerInvariant());

    public static IEnumerable<string> OtherProcessorPaths =>
        Directory.GetFiles(Path.GetDirectoryName(GenericPath)!, "*.json").Except([GenericPath, ProcessorPath]);

    public static Baseline Load(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Baseline>(File.ReadAllText(path), GateReport.Json) is { Version: CurrentVersion } baseline
                ? baseline
                : throw new JsonException($"It is not of version {CurrentVersion}.");
        }
        catch (Exception exception) when (exception is JsonException or IOException)
        {
            throw new InvalidDataException($"Cannot read the baseline {path}: {exception.Message} `gate --accept` writes a new one.");
        }
    }

    public void Save(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, JsonSerializer.Serialize(this, GateReport.Json) + "\n");
    }

    private static string[] Words(string text) =>
        string.Concat(text.Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string PathOf(string name) =>
        Path.Combine(Benchmarks.Machine.RepositoryRoot, "perf", "SteinPi.Benchmarks", "Gate", "Baselines", $"{name}.json");
}
