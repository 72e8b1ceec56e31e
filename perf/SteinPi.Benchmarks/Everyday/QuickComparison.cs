using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace SteinPi.Benchmarks;

/// <summary>Times fits of the everyday models, and judges them and their verdicts against runs that are far longer.</summary>
internal sealed class QuickComparison : IComparison
{
    public string Name => "quick";

    public string Summary =>
        "Quick fits' time, error and verdict [--preset quick|default] [--seeds N] [--limit-us N] [--only NAME] [--stan FOLDER]";

    public int Run(Arguments arguments)
    {
        SampleOptions options = (arguments.Text("preset") == "default" ? new SampleOptions() : SampleOptions.Quick) with
        {
            Threads = 1,
            TimeLimit = arguments.Text("limit-us") is null ? null : TimeSpan.FromMicroseconds(arguments.Count("limit-us", 0)),
        };
        Table.Header("", "d", "ms", "longest", "gradients", "RMS error", "worst", "covered", "alarms", "how", "Stan's ms", "its error");
        foreach (Example example in Example.All().Where(example => example.Name == (arguments.Text("only") ?? example.Name)))
        {
            Posterior truth = Stein.Sample(
                example.Model,
                    new() { Sampler = SamplerKind.Nuts, Method = SampleMethod.Calibrated, Chains = 16, Draws = 3000, Seed = -1 });
            Stein.WarmUp(example.Model, SampleOptions.Quick with { Threads = 1 });
            (Posterior Fit, double Seconds)[] runs = Example.Make(arguments.Count("seeds", 10), seed =>
            {
                Posterior? fit = null;
                double seconds = Measure.Seconds(() => fit = Stein.Sample(example.Model, options with { Seed = seed }));
                return (fit!, seconds);
            });
            var misses = runs.SelectMany(run => run.Fit.UnconstrainedSummary.Quantities.Zip(truth.UnconstrainedSummary.Quantities, Miss));
            string[] alarms = [.. runs.Select(run => run.Fit.WarningDetails.FirstOrDefault(IsAlarm)?.Code).OfType<string>()];
            Table.Row(
            [
                example.Name, example.Model.Dimension, 1e3 * runs.Select(run => run.Seconds).Order().ElementAt(runs.Length / 2),
                1e3 * runs.Max(run => run.Seconds), runs.Average(run => run.Fit.Report.Gradients),
                Math.Sqrt(misses.Average(miss => miss.InSds * miss.InSds)), misses.Max(miss => miss.InSds),
                misses.Average(miss => miss.InErrors < 2 ? 1.0 : 0), $"{alarms.Length} {string.Join(' ', alarms.Distinct())}",
                string.Join(' ', runs.Select(run => $"{run.Fit.Report.Sampler}×{run.Fit.Chains.Count}").Distinct().Take(3)),
                .. arguments.Text("stan") is { } folder ? RunStan(folder, example, truth) : ["", ""],
            ]);
        }

        return 0;
    }

    private static bool IsAlarm(SteinWarning warning) => warning.Severity != WarningSeverity.Note;

    private static (double InSds, double InErrors) Miss(QuantitySummary fit, QuantitySummary truth)
    {
        double miss = Math.Abs(fit.Mean.Value - truth.Mean.Value);
        return (miss / truth.StandardDeviation.Value, miss / double.Hypot(fit.Mean.StandardError, truth.Mean.StandardError));
    }

    /// <summary>CmdStan's default run of a compiled twin: four chains, one after another. Its error is on the constrained scale.</summary>
    private static object[] RunStan(string folder, Example example, Posterior truth)
    {
        string program = Path.Combine(folder, example.Name), output = $"{program}.csv";
        File.WriteAllText($"{program}.json", JsonSerializer.Serialize(example.Data));
        (double seconds, double[] means) = (0, new double[example.Model.ParameterCount]);
        for (int chain = 1; chain <= 4; chain++)
        {
            string flags = $"sample id={chain} random seed=1 data file={program}.json output file={output} refresh=0";
            seconds += Measure.Seconds(() =>
            {
                using Process stan =
                    Process.Start(new ProcessStartInfo(program, flags) { RedirectStandardOutput = true, RedirectStandardError = true })!;
                _ = stan.StandardError.ReadToEndAsync();
                stan.StandardOutput.ReadToEnd();
            });
            string[][] rows = [.. File.ReadLines(output).Where(line => line is not ['#', ..]).Select(line => line.Split(','))];
            for (int k = 0, first = rows[0].Count(name => name.EndsWith("__", StringComparison.Ordinal)); k < means.Length; k++)
            {
                means[k] += rows.Skip(1).Average(row => double.Parse(row[first + k], CultureInfo.InvariantCulture)) / 4;
            }
        }

        return [1e3 * seconds, Math.Sqrt(means.Select(
            (mean, k) => (mean - truth.Summary[k].Mean.Value) / truth.Summary[k].StandardDeviation.Value).Average(z => z * z))];
    }
}
