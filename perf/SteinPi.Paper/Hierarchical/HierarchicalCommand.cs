using System.CommandLine;
using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>Runs <see cref="Stein.Sample"/> with no options on hierarchical posteriors, against Stan's recorded errors and costs.</summary>
internal sealed class HierarchicalCommand : Command
{
    private readonly Argument<string> _records = new("records") { Description = "A folder with a MODEL.json for each posterior" };
    private readonly Argument<string> _checkout = new("posteriordb") { Description = "A checkout of PosteriorDB, for the data" };
    private readonly Option<int> _seeds = new("--seeds") { Description = "Runs on each posterior", DefaultValueFactory = _ => 5 };
    private readonly Option<string> _match = new("--match") { Description = "Use just the models whose names contain this" };

    public HierarchicalCommand()
        : base("hierarchical", "Compare errors and gradient counts with those of Stan's NUTS on hierarchical posteriors.")
    {
        Arguments.Add(_records);
        Arguments.Add(_checkout);
        Options.Add(_seeds);
        Options.Add(_match);
        SetAction(Run);
    }

    private static (double Mean, double Deviation) Compare(StanRecord record, int seeds)
    {
        Target target = record.CreateTarget();
        Outcome[] runs = [.. Enumerable.Range(1, seeds).Select(seed => Sample(record, target, seed))];
        (double Mean, double Deviation) ours = record.Net([.. runs.Select(run => run.Errors)]), stan = record.StanErrors;
        Markdown.Row(
            record.Name, $"{target.Dimension:N0}", string.Join(", ", runs.Select(run => run.Report.Sampler).Distinct()),
            Pair(ours), Pair(stan), Pair((ours.Mean / stan.Mean, ours.Deviation / stan.Deviation)),
            Markdown.Number(runs.Max(run => run.Report.Gradients) / record.Gradients),
            Markdown.Number(runs.Max(run => Math.Max(run.Errors.Mean, run.Errors.Deviation))),
            Markdown.Number(runs.Select(run => run.Seconds).Median()),
            string.Join(", ", runs.SelectMany(run => run.Warnings).CountBy(code => code).Select(each => $"{each.Key} × {each.Value}")));
        return (ours.Mean / stan.Mean, ours.Deviation / stan.Deviation);
    }

    private static Outcome Sample(StanRecord record, Target target, int seed)
    {
        long start = Stopwatch.GetTimestamp();
        Posterior posterior = Stein.Sample(target, new() { Seed = seed, Threads = 1 });
        return new(
            record.Score(posterior.UnconstrainedSummary), posterior.Report,
            Stopwatch.GetElapsedTime(start).TotalSeconds, [.. posterior.WarningDetails.Select(warning => warning.Code)]);
    }

    private static string Pair((double Mean, double Deviation) pair) => $"{Markdown.Number(pair.Mean)} / {Markdown.Number(pair.Deviation)}";

    private int Run(ParseResult parsed)
    {
        int seeds = parsed.GetValue(_seeds);
        string[] paths = Directory.GetFiles(parsed.GetRequiredValue(_records), $"*{parsed.GetValue(_match)}*.json");
        if (seeds < 1 || paths is [])
        {
            Console.Error.WriteLine(seeds < 1 ? "error: --seeds must be at least 1." : "error: the folder has no matching record.");
            return 2;
        }

        Markdown.Header(
            "Model", "d", "Sampler", "Errors in means / sds", "Stan's", "Ratio", "Most gradients, over Stan's", "Worst run's error",
            "Seconds", "Warnings");
        (double Mean, double Deviation)[] ratios =
            [.. paths.Order().Select(path => Compare(new(path, parsed.GetRequiredValue(_checkout)), seeds))];
        (double, double) overall =
            (ratios.Select(each => each.Mean).GeometricMean(), ratios.Select(each => each.Deviation).GeometricMean());
        Console.WriteLine($"\nGeometric mean of the ratios: {Pair(overall)}");
        return 0;
    }

    private sealed record Outcome((double Mean, double Deviation) Errors, SamplingReport Report, double Seconds, string[] Warnings);
}
