using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using SteinPi.Cli;

namespace SteinPi.Tests;

/// <summary>Runs the tool in this process, with a scratch folder that holds seeded standard normal draws and their scores.</summary>
public abstract class ToolFixture : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("steinpi-tool-");

    protected ToolFixture()
    {
        double[] points = [.. Normal.Samples(new Random(1), 0, 1).Take(600)];
        Array.Copy(points, 0, points, 2, 2);
        Gaussian = new(points, points.Select(x => -x).ToArray(), 2);
        Inputs = [Table("draws.csv", "a,b", points), "--scores", Table("scores.csv", "a,b", Gaussian.Scores.ToArray())];
    }

    /// <summary>300 draws in two dimensions, of which the second repeats the first.</summary>
    protected Draws Gaussian { get; }

    /// <summary>The arguments that name the files of <see cref="Gaussian"/>.</summary>
    protected string[] Inputs { get; }

    protected static string GarchData => Prerequisite.Shared("posteriordb/posterior_database/data/data/garch.json.zip");

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static (int Exit, string Output, string Errors) Run(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        int exit = Tool.Run(arguments, new Terminal(output, errors, interactive: false));
        return (exit, output.ToString(), errors.ToString());
    }

    protected static JsonElement Json(params string[] arguments)
    {
        var (exit, output, errors) = Run([.. arguments, "--json"]);
        Assert.True(exit == 0, errors);
        return JsonElement.Parse(output);
    }

    protected static void AssertRefused(string message, params string[] arguments)
    {
        var (exit, output, errors) = Run(arguments);
        Assert.Contains(message, errors);
        Assert.Equal((2, ""), (exit, output));
    }

    protected static double Number(JsonElement json, string key) => json.GetProperty(key).GetDouble();

    protected static double[] Numbers(JsonElement json, string key) =>
        [.. json.GetProperty(key).EnumerateArray().Select(item => item.GetDouble())];

    protected static double[][] Matrix(JsonElement json, string key) => json.GetProperty(key).Deserialize<double[][]>();

    protected static string[] Texts(JsonElement json, string key) => json.GetProperty(key).Deserialize<string[]>();

    protected static string[] StanFiles(string kind) =>
        [.. new[] { 1, 2 }.Select(chain => Prerequisite.Shared($"formats/stan_diagnostic/garch_{kind}_{chain}.csv"))];

    protected static double[][] Cells(string path) =>
        [.. File.ReadLines(path).Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];

    /// <summary>The words of a command line, with <see cref="Inputs"/> in place of INPUTS.</summary>
    protected string[] Words(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(word => word == "INPUTS" ? Inputs : [word])];

    /// <summary>The arguments for exact draws of Exponential(1), whose boundary breaks Stein's identities.</summary>
    protected string[] Exponentials(int count = 1000) =>
    [
        Table("waits.csv", "wait", [.. Exponential.Samples(new Random(2), 1).Take(count)]),
        "--scores", Table("slopes.csv", "wait", [.. Enumerable.Repeat(-1.0, count)]),
    ];

    protected string Scratch(string name) => Path.Combine(_folder.FullName, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(Scratch(name), text);
        return Scratch(name);
    }

    protected string Table(string name, string header, double[] values) => Write(name, string.Join('\n',
    [
        header,
        .. values.Chunk(header.Split(',').Length)
            .Select(row => string.Join(',', row.Select(x => x.ToString("R", CultureInfo.InvariantCulture)))),
        "",
    ]));
}
