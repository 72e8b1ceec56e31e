using System.Text.Json.Nodes;
using SteinPi.IO;
using SteinPi.Models;

namespace SteinPi.Paper;

/// <summary>One posterior of PosteriorDB. Its draws and geometry are computed when first used.</summary>
internal sealed class Problem
{
    private readonly string? _archive;

    public Problem(string root, string name)
    {
        (Root, Name) = (root, name);
        string path = InDatabase($"posteriors/{name}.json");
        JsonNode entry = JsonFile.Read(path);
        Target = BuiltInModels.Create(Field("model_name"), StanData.Load(InDatabase($"data/data/{Field("data_name")}.json.zip")));
        _archive = (string?)entry["reference_posterior_name"];

        string Field(string key) => (string?)entry[key] ?? throw new InvalidDataException($"{path} has no {key}.");
    }

    public string Root { get; }

    public string Name { get; }

    public Target Target { get; }

    /// <summary>The gold-standard draws in unconstrained coordinates, row-major.</summary>
    public double[] GoldDraws => field ??= ReadGoldDraws();

    /// <summary>The geometry of the paper's experiments: centred on the gold-standard mean, with the curvature there.</summary>
    public FittedGeometry Geometry => field ??= Curvature.At(Target, Mean(GoldDraws, Target.Dimension));

    /// <summary>Values computed by Stan, from <c>reference/</c>, which is no part of PosteriorDB itself.</summary>
    /// <exception cref="IOException">The checkout has none.</exception>
    public JsonNode Reference => field ??= JsonFile.Read(Path.Join(Root, "reference", $"{Name}.json"));

    private static double[] Mean(double[] points, int d) =>
        [.. Enumerable.Range(0, d).Select(column => points.Chunk(d).Average(point => point[column]))];

    private double[] ReadGoldDraws()
    {
        string archive = InDatabase($"reference_posteriors/draws/draws/{_archive ?? Name}.json.zip");
        string substitute = Path.Join(Root, "reference", $"{Name}.draws.npy");
        return !File.Exists(archive) && File.Exists(substitute)
            ? NumericTable.Read(substitute).Values.ToArray()
            : GoldStandard.Read(archive, Target);
    }

    private string InDatabase(string path) => Path.Join(Root, "posterior_database", path);
}
