using System.Text;
using System.Text.Json;

namespace SteinPi.Benchmarks;

/// <summary>The outcome of a run of the gate.</summary>
/// <param name="Against">The baseline or commit.</param>
/// <param name="Findings">One for each workload.</param>
/// <param name="Problem">What is wrong with the run as a whole, if anything.</param>
internal sealed record GateReport(string Against, Finding[] Findings, string? Problem = null)
{
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Strict)
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
    };

    public int Version { get; } = 2;

    public string Machine { get; } = Benchmarks.Machine.Description;

    public bool Passed => Problem is null && Findings.All(finding => finding.Problems is []);

    /// <summary>Prints the table, and writes it and the JSON to <c>artifacts/</c>.</summary>
    public void Publish()
    {
        string folder = Directory.CreateDirectory(Path.Combine(Benchmarks.Machine.RepositoryRoot, "artifacts")).FullName;
        string table = Markdown();
        File.WriteAllText(Path.Combine(folder, "gate.json"), JsonSerializer.Serialize(this, Json) + "\n");
        File.WriteAllText(Path.Combine(folder, "gate.md"), $"{Machine}\n\n{table}");
        Console.Write(table);
    }

    private string Markdown()
    {
        var text = new StringBuilder();
        text.AppendLine(
            "| workload | ms | change | limit | bytes | kernel evaluations / factorisations / gradients | attempts | verdict |");
        text.AppendLine("| --- | --- | --- | --- | --- | --- | --- | --- |");
        foreach (Finding finding in Findings)
        {
            string verdict = finding.Problems is [] ? "ok" : $"**{string.Join("; ", finding.Problems)}**";
            string row = $"| {finding.Workload} | {1e3 * finding.Seconds:F2} | {finding.Change:F2} | {finding.TimeLimit} " +
                $"| {finding.Measured.Bytes} | {finding.Measured.Operations} | {finding.Attempts} | {verdict} |";
            text.AppendLine(row);
        }

        string outcome = $"The gate {(Passed ? "passed" : "FAILED")} against {Against}. {Problem}";
        return text.AppendLine().AppendLine(outcome.TrimEnd()).ToString();
    }
}
