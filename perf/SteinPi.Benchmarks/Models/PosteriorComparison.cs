using System.Text.Json.Nodes;
using SteinPi.Models;

namespace SteinPi.Benchmarks;

internal sealed class PosteriorComparison : IComparison
{
    public string Name => "posteriors";

    public string Summary => "The 40 gradients beside Stan's recorded times --posteriordb FOLDER [--only TEXT] [--rounds 9]";

    public int Run(Arguments arguments)
    {
        if (arguments.Text("posteriordb") is not { } folder)
        {
            Console.Error.WriteLine("--posteriordb must name the folder that holds reference/ and posterior_database/.");
            return 2;
        }

        List<(double ToStan, double ToGradient)> ratios = [];
        Table.Header("posterior", "Stan, µs", "gradient, µs", "ratio to Stan", "with a product, µs", "ratio to gradient", "build, µs");
        foreach (string path in Directory.GetFiles(Path.Combine(folder, "reference"), $"*{arguments.Text("only")}*.json").Order())
        {
            JsonNode reference = JsonNode.Parse(File.ReadAllText(path))!;
            StanData data = StanData.Load(Path.Combine(folder, "posterior_database", "data", "data", $"{reference["data"]}.json.zip"));
            string name = (string)reference["model"]!;
            double[][] points = [.. reference["points"]!.AsArray().Select(point => point!["x"]!.AsArray().GetValues<double>().ToArray())];
            var timer = new TargetTimer(BuiltInModels.Create(name, data), points);
            double Build() => 1e6 * Measure.Seconds(() => _ = BuiltInModels.Create(name, data).Dimension);

            double[] times = Measure.Interleaved(arguments.Count("rounds", 9), timer.Gradient, timer.Pair, Build);
            double stan = (double)reference["stan_gradient_microseconds"]!;
            ratios.Add((times[0] / stan, times[1] / times[0]));
            Table.Row(reference["posterior"]!, stan, times[0], ratios[^1].ToStan, times[1], ratios[^1].ToGradient, times[2]);
        }

        double toStan = Measure.GeometricMean(ratios.Select(ratio => ratio.ToStan));
        Table.Row("geometric mean", "", "", toStan, "", Measure.GeometricMean(ratios.Select(ratio => ratio.ToGradient)), "");
        return 0;
    }
}
