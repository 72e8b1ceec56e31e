using System.CommandLine;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.Cli.Output;
using SteinPi.Cli.Report;
using SteinPi.IO;

namespace SteinPi.Cli.Commands;

internal sealed class KsdCommand() : ToolCommand(
    "ksd", "Measure the kernel Stein discrepancy of draws.", InputFlags.Draws, [s_weights, s_cumulative, .. OnDraws])
{
    private static readonly Option s_weights = Flag.Value("--weights", "FILE", "A weight for each draw, or the --out of thin or weights.");
    private static readonly Option s_cumulative = Flag.Switch("--cumulative", "Give --out and --json the KSD after each draw.");

    public override string[] Examples =>
    [
        "steinpi ksd draws.csv --scores scores.csv --weights weighted.csv",
        "steinpi ksd nuts.npy --model garch11 --data garch.json --save-geometry kernel.json",
        "steinpi ksd other.npy --model garch11 --data garch.json --geometry kernel.json",
    ];

    public override void Run(Job job)
    {
        OutputFlags.Check(job.Flags, s_weights);
        if (job.Flags.IsSet(s_weights))
        {
            job.Flags.Refuse("cannot go with --weights", s_cumulative);
        }

        var source = new DrawsSource(job);
        SteinOptions options = KernelFlags.Apply(job, source.Model, new SteinOptions());
        Batch input = source.ReadAll();
        double[]? weights = job.Flags.Text(s_weights) is { } path
            ? job.Read(() => DrawsFile.ReadWeights(path, input.Info, source.Options))
            : null;
        if (weights is null && input.Info.HasWeights)
        {
            job.Warn("The draws have a column of weights, which counts only if the file is also given as --weights.");
        }

        double[] ksd = Measure(job, input.Draws, weights, options);
        int distinct = Stein.CountDistinct(input.Draws);
        Presentation presentation = Presentation.Of(job, options, input, distinct);
        presentation.AddDiscrepancy(Text.Of(ksd[^1], "G7"));
        Save(job, presentation, input, weights, ksd);
        job.Print(
            json =>
            {
                json.Shape(input.Draws.Count, distinct, input.Draws.Dimension);
                json.Number("ksd", ksd[^1]);
                if (job.Flags.IsSet(s_cumulative))
                {
                    json.Numbers("cumulative", ksd);
                }
            },
            output => Text.Facts(output, presentation.Facts));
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

        job.Warn(workspace.Warnings);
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
            Raw = input.Values,
            ChainLengths = input.Info.ChainLengths,
            Processed = weights is null ? default : input.Values,
            Weights = weights,
            ProcessedLabel = "Weighted",
        };
        int n = input.Draws.Count;
        presentation.Save(Page, input.Draws, [.. Enumerable.Range(0, n)], weights ?? [.. Enumerable.Repeat(1.0, n)], input.Draws);
    }
}
