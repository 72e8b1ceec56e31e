using System.Globalization;
using System.Text.Json.Nodes;
using SteinPi.IO;

namespace SteinPi.Benchmarks;

/// <summary>
/// Our time runs from the draws to certified weights. CVXOPT's is its solver's alone, on the Gram matrix of distinct states.
/// </summary>
internal sealed class WeightsComparison : IComparison
{
    private const string BuiltTool = "src/SteinPi.Cli/bin/Release/net10.0/SteinPi.Cli.dll";

    private static readonly int[] s_dimensions = [2, 3, 5, 10, 26];

    public string Name => "weights";

    public string Summary => "Weights beside CVXOPT, warm and from a cold start of the built tool [--n 3000] [--rounds 3] [--tool DLL]";

    public int Run(Arguments arguments)
    {
        string tool = arguments.Text("tool") ?? Path.Combine(Machine.RepositoryRoot, BuiltTool);
        int steps = arguments.Count("n", 3000), rounds = arguments.Count("rounds", 3);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("steinpi-weights");
        try
        {
            Table.Header(
                "geometry", "d", "distinct", "support", "gap", "CVXOPT's gap", "CVXOPT, s",
                "warm, s", "ratio", "unchecked, s", "ratio", "cold process, s", "ratio", "its compute, s", "ratio");
            double[][] seconds =
            [
                .. from paper in (bool[])[true, false]
                   from d in s_dimensions
                   select Compare(GaussianChain.Run(steps, d), paper, rounds, tool, folder.FullName),
            ];
            double[] mean = [.. Enumerable.Range(0, 5).Select(column => Measure.GeometricMean(seconds.Select(row => row[column])))];
            Table.Row(["geometric mean", "", "", "", "", "", .. WithRatios(mean)]);
            return 0;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double[] Compare(Draws draws, bool paper, int rounds, string tool, string folder)
    {
        var unfitted = new WeighOptions { Geometry = GaussianChain.GeometryOf(paper) };
        WeighOptions options = unfitted with { Geometry = Stein.FitGeometry(draws, unfitted) };
        WeightedDraws ours = Stein.Weigh(draws, options);
        string gram = Save(folder, "gram", Stein.Gram(WithoutRepeats(draws), options), ours.Distinct);
        string[] command =
        [
            tool, "weights", Save(folder, "draws", draws.Points, draws.Dimension), "--json",
            "--scores", Save(folder, "scores", draws.Scores, draws.Dimension),
            .. paper ? (string[])["--geometry", "id", "--no-standardize"] : [],
        ];
        double[] peer = [];
        string json = "";
        double[] seconds = Measure.Interleaved(
            rounds,
            () => (peer = RunPeer(gram))[0],
            () => Measure.Seconds(() => Stein.Weigh(draws, unfitted)),
            () => Measure.Seconds(() => Stein.Weigh(draws, unfitted with { CheckResult = false })),
            () => Measure.Seconds(() => json = Machine.Run("dotnet", command)),
            () => (double)JsonNode.Parse(json)!["seconds"]!["compute"]!);
        if (ours.Status != SteinStatus.Converged || ours.Ksd > peer[1] * (1 + 1e-6) || ours.Ksd < peer[1] * (1 - peer[2] - 1e-6))
        {
            throw new InvalidOperationException($"Our KSD, {ours.Ksd} ({ours.Status}), denies CVXOPT's {peer[1]}, gap {peer[2]}.");
        }

        string geometry = paper ? "paper's" : "whitened";
        Table.Row([geometry, draws.Dimension, ours.Distinct, ours.Indices.Count, ours.Gap!.Value, peer[2], .. WithRatios(seconds)]);
        return seconds;
    }

    private static object[] WithRatios(double[] seconds) =>
        [seconds[0], .. seconds[1..].SelectMany(ours => (object[])[ours, seconds[0] / ours])];

    private static double[] RunPeer(string gram) =>
    [
        .. Machine.Run("/usr/bin/python3", [Machine.Peer("cvxopt_weights.py"), gram])
            .Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
    ];

    private static Draws WithoutRepeats(Draws draws)
    {
        double[] points = [.. draws.Points.ToArray().Chunk(draws.Dimension).DistinctBy(point => point[0]).SelectMany(point => point)];
        return new(points, points.Select(x => -x).ToArray(), draws.Dimension);
    }

    private static string Save(string folder, string name, ReadOnlyMemory<double> values, int columns)
    {
        string path = Path.Combine(folder, $"{name}.npy");
        DrawsWriter.WriteMatrix(path, [.. Enumerable.Range(0, columns).Select(column => $"x{column}")], values);
        return path;
    }
}
