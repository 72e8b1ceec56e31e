using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using SteinPi.Models;

namespace SteinPi.Paper;

/// <summary>A hierarchical posterior with its reference moments, and what Stan's default run cost and missed there.</summary>
internal sealed class StanRecord(string path, string checkout)
{
    private readonly JsonNode _json = JsonFile.Read(path);

    public string Name => Get("model").ToString();

    public double Gradients => (double)Get("stan", "gradients");

    public (double Mean, double Deviation) StanErrors =>
        Net([((double)Get("stan", "mean_error"), (double)Get("stan", "sd_error"))]);

    public Target CreateTarget() => BuiltInModels.Create(
        Name, StanData.Load(Path.Join(checkout, "posterior_database", "data", "data", $"{Get("data")}.json.zip")));

    /// <summary>The root mean square errors of unconstrained means and standard deviations, in posterior standard deviations.</summary>
    public (double Mean, double Deviation) Score(Summary summary) => (
        Error(summary.Quantities.Select(row => row.Mean.Value), "mean"),
        Error(summary.Quantities.Select(row => row.StandardDeviation.Value), "sd"));

    /// <summary>The root mean square of some runs' errors, less the part that the reference's own error explains.</summary>
    public (double Mean, double Deviation) Net(IReadOnlyList<(double Mean, double Deviation)> runs) =>
        (Net(runs.Select(run => run.Mean), "mean"), Net(runs.Select(run => run.Deviation), "sd"));

    // An error far below the reference's cannot be measured, so it is reported as half of that and cannot flatter a geometric mean.
    private double Net(IEnumerable<double> errors, string key)
    {
        double error = errors.RootMeanSquare(), floor = (double)Get("reference_error", key);
        return Math.Sqrt(Math.Max(error * error - floor * floor, floor * floor / 4));
    }

    private double Error(IEnumerable<double> estimates, string key) =>
        estimates.Zip(Numbers(key), Numbers("sd")).Select(each => (each.First - each.Second) / each.Third).RootMeanSquare();

    private IEnumerable<double> Numbers(string key) => Get(key).AsArray().GetValues<double>();

    private JsonNode Get(params string[] keys) =>
        keys.Aggregate(_json, (node, key) => node[key] ?? throw new InvalidDataException($"{path} has no {string.Join('.', keys)}."));
}
