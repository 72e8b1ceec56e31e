using System.CommandLine;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.Cli.Output;
using SteinPi.Cli.Report;
using SteinPi.IO;
using SteinPi.Warnings;

namespace SteinPi.Cli.Commands;

internal sealed class KsdCommand() : ToolCommand(
    "ksd", "Measure the kernel Stein discrepancy of draws.", InputFlags.Draws, [s_weights, s_cumulative, s_test, s_seed, .. OnDraws])
{
    private static readonly Option s_weights = Flag.Value("--weights", "FILE", "A weight for each draw, or the --out of thin or weights.");
    private static readonly Option s_cumulative = Flag.Switch("--cumulative", "Give --out and --json the KSD after each draw.");
    private static readonly Option s_test = Flag.Switch("--test", "Test whether the draws come from the distribution of their scores.");
    private static readonly Option s_seed = Flag.Value("--seed", "N", "The seed of the test's bootstrap. By default 0.");

    public override string[] Examples =>
    [
        "steinpi ksd draws.csv --scores scores.csv --weights weighted.csv",
        "steinpi ksd draws.csv --scores scores.csv --test",
        "steinpi ksd nuts.npy --model garch11 --data garch.json --save-geometry kernel.json",
        "steinpi ksd other.npy --model garch11 --data garch.json --geometry kernel.json",
    ];

    public override void Run(Job job)
    {
        OutputFlags.Check(job.Flags, s_weights);
        if (job.Flags.IsSet(s_weights))
        {
            job.Flags.Refuse("cannot go with --weights", s_cumulative, s_test);
        }

        if (!job.Flags.IsSet(s_test))
        {
            job.Flags.Refuse("applies only to --test", s_seed);
        }

        long seed = job.Flags.Integer(s_seed) ?? 0;
        var source = new DrawsSource(job);
        SteinOptions options = KernelFlags.Apply(job, source.Model, new SteinOptions());
        Batch input = source.ReadAll();
        options = options with { Names = input.CoordinateNames };
        double[]? weights = job.Flags.Text(s_weights) is { } path
            ? job.Read(() => DrawsFile.ReadWeights(path, input.Info, source.Options))
            : null;
        job.Warn(input.Info.WarningDetails);
        if (weights is null && input.Info.HasWeights)
        {
            job.Warn(Concern.WeightsNotGiven.With([]));
        }

        FitTest? test = job.Flags.IsSet(s_test) ? Test(job, input.Draws, options, seed) : null;
        double[] ksd = test is null || job.Flags.IsSet(s_cumulative) ? Measure(job, input.Draws, weights, options) : [test.Value.Ksd];
        int distinct = Stein.CountDistinct(input.Draws);
        Presentation presentation = Presentation.Of(job, options, input, distinct);
        presentation.AddDiscrepancy(Text.Of(ksd[^1], "G7"));
        if (test?.PValue is { } chance)
        {
            string verdict = chance <= 0.05 ? "evidence that the draws do not fit their scores" : "no evidence of bias at the 5% level";
            presentation.Facts.Add(("p-value", $"{Text.Of(chance, "0.####")}: {verdict}"));
        }

        Save(job, presentation, input, weights, ksd);
        job.Print(
            json =>
            {
                json.Shape(input.Draws.Count, distinct, input.Draws.Dimension);
                json.Number("ksd", ksd[^1]);
                if (test is not null)
                {
                    json.Number("p_value", test.Value.PValue);
                }

                if (job.Flags.IsSet(s_cumulative))
                {
                    json.Numbers("cumulative", ksd);
                }
            },
            output => Text.Facts(output, presentation.Facts));
    }

    private static FitTest Test(Job job, Draws draws, SteinOptions options, long seed)
    {
        using var workspace = new Workspace();
        FitTest test = workspace.TestFit(draws.View, options, seed);
        job.Warn(workspace.WarningDetails);
        return test;
    }

    private static double[] Measure(Job job, Draws draws, double[]? weights, SteinOptions options)
    {
        using var workspace = new Workspace();
        double[] ksd = new double[job.Flags.IsSet(s_cumulative) ? draws.Count : 1];
        if (job.Flags.IsSet(s_cumulative))
        {
            workspace.CumulativeDiscrepancy(draws.View, ksd, options);
        }
        else
        {
            ksd[0] = weights is null
                ? workspace.Discrepancy(draws.View, options)
                : workspace.WeightedDiscrepancy(draws.View, weights, options);
        }

        job.Warn(workspace.WarningDetails);
        return ksd;
    }

    private static void Save(Job job, Presentation presentation, Batch input, double[]? weights, double[] ksd)
    {
        if (job.Flags.Text(OutputFlags.Out) is { } path)
        {
            job.Write(() => DrawsWriter.WriteMatrix(path, ["ksd"], ksd));
        }

        ReportInput Page() => new()
        {
            Title = "Kernel Stein discrepancy",
            Names = input.Info.Names,
            Raw = input.ByChain().Values,
            ChainLengths = input.Info.ChainLengths,
            Processed = weights is null ? default : input.Values,
            Weights = weights,
            ProcessedLabel = "Weighted",
        };
        int n = input.Draws.Count;
        presentation.Save(Page, input.Draws, [.. Enumerable.Range(0, n)], weights ?? [.. Enumerable.Repeat(1.0, n)], input.Draws);
    }
}
