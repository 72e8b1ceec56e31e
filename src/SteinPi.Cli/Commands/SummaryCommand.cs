using System.Diagnostics;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.Cli.Output;
using SteinPi.Cli.Report;
using SteinPi.IO;
using SteinPi.Warnings;

namespace SteinPi.Cli.Commands;

internal sealed class SummaryCommand() : ToolCommand(
    "summary",
    "Estimate means, standard deviations and quantiles, each with its standard error. Scores make them far more accurate.",
    InputFlags.Draws,
    [
        EstimateFlags.Quantiles, EstimateFlags.Only, InputFlags.Stream, SolverFlags.TimeLimit, EstimateFlags.NoCheck, .. InputFlags.Scoring,
        .. ModelFlags.All, OutputFlags.Constrained, ModelFlags.Derived, OutputFlags.Seed, OutputFlags.Report, .. InputFlags.Layout,
    ])
{
    public override string[] Examples =>
    [
        "steinpi summary garch_diagnostic_*.csv --constrained garch_output_*.csv",
        "steinpi summary output_*.csv --model my_model.so --data data.json --report summary.html",
        "steinpi summary draws.npy --scores scores.npy --quantiles 0.025 0.975 --stream --json",
    ];

    public override void Run(Job job)
    {
        OutputFlags.Check(job.Flags);
        if (SavedPosterior.Load(job, job.Flags.Files(InputFlags.Draws)) is { } saved)
        {
            job.Flags.Refuse(
                "does not apply to a saved posterior",
                [InputFlags.Stream, ModelFlags.Model, ModelFlags.Derived, OutputFlags.Constrained, .. InputFlags.Scoring,
                    .. InputFlags.Layout]);
            new PosteriorOutput(job, saved, new()).Present();
            return;
        }

        if (job.Flags.IsSet(InputFlags.Stream))
        {
            job.Flags.Refuse("cannot go with --stream, which must read to the end", SolverFlags.TimeLimit);
        }

        if (job.Flags.IsSet(ModelFlags.Model))
        {
            job.Flags.Refuse("cannot go with --model, which computes the scores itself", InputFlags.Scores);
        }

        var options = new SummaryOptions
        {
            Probabilities = EstimateFlags.Probabilities(job.Flags),
            TimeLimit = job.Flags.Duration(SolverFlags.TimeLimit),
            CheckResult = !job.Flags.IsSet(EstimateFlags.NoCheck),
            Threads = job.Threads,
            Blas = job.Flags.Text(CommonFlags.Blas),
        };
        var source = DrawsSource.ForSummary(job);

        // Only the JSON shows a second scale, which costs as much again.
        bool addsUnconstrained = job.WantsJson && source.HasTwoScales;
        Outcome outcome = job.Flags.IsSet(InputFlags.Stream)
            ? SummarizeStream(job, source, options, addsUnconstrained)
            : SummarizeWhole(job, source, options, addsUnconstrained);
        job.Warn(outcome.Summary.WarningDetails);
        job.Warn(outcome.Unconstrained?.WarningDetails.Where(warning => warning.Code == Concern.EstimatesCutShort.Code) ?? []);
        Present(job, source, outcome);
    }

    private static Outcome SummarizeWhole(Job job, DrawsSource source, SummaryOptions options, bool addsUnconstrained)
    {
        Batch input = source.ReadAll().ByChain();
        using var interruption = new Interruption();
        interruption.Listen();
        var clock = Stopwatch.StartNew();
        options = options with { ChainLengths = input.Info.ChainLengths, StopEarly = interruption.Token, Progress = job.Terminal };
        Summary summary = Summarand.Of(input, input.Quantities!).Summarize(options);
        TimeSpan? left = options.TimeLimit < clock.Elapsed ? TimeSpan.Zero : options.TimeLimit - clock.Elapsed;
        Summary? unconstrained = addsUnconstrained ? Summarand.OfCoordinates(input).Summarize(options with { TimeLimit = left }) : null;
        return new(input.Info, summary, unconstrained, new()
        {
            Title = "Summary",
            Names = input.Quantities!.Names,
            Raw = input.Quantities.Values,
            ChainLengths = input.Info.ChainLengths,
            Checks = job.Flags.IsSet(OutputFlags.Report)
                ? ModelChecks.Of(job, input.Quantities.Names, input.Quantities.Values, input.Draws.Weights)
                : null,
        });
    }

    private static Outcome SummarizeStream(Job job, DrawsSource source, SummaryOptions options, bool addsUnconstrained)
    {
        ChainAccumulators quantities = new(options), coordinates = new(options);
        var raw = new Subsample();
        Batch? last = null;
        foreach (Batch batch in source.ReadBatches())
        {
            quantities.Add(batch, Summarand.Of(batch, batch.Quantities!));
            if (addsUnconstrained)
            {
                coordinates.Add(batch, Summarand.OfCoordinates(batch));
            }

            raw.Add(job.Flags.IsSet(OutputFlags.Report) ? batch.Quantities!.Values.Span : [], batch.Quantities!.Columns);
            last = batch;
        }

        return last is null
            ? throw new InvalidDataException("There are no draws.")
            : new(last.Info, quantities.Summarize(), addsUnconstrained ? coordinates.Summarize() : null, new()
            {
                Title = "Summary",
                Names = last.Quantities!.Names,
                Raw = raw.ToArray(),
                RawStride = raw.Stride,
            });
    }

    private static void Present(Job job, DrawsSource source, Outcome outcome)
    {
        (DrawsInfo info, Summary summary, Summary? unconstrained, ReportInput page) = outcome;
        int chains = info.ChainLengths.Count(length => length > 0);
        List<(string Label, string Value)> facts = [("draws", $"{info.Count:N0} in {chains:N0} {(chains == 1 ? "chain" : "chains")}")];
        if (source.HasTwoScales || info.Space == ParameterSpace.Unconstrained)
        {
            facts.Add(("scale", source.HasTwoScales ? "constrained" : Presentation.UnconstrainedScale));
        }

        facts.Add(("estimates", Text.WithErrors(Text.Basis(summary))));
        Summary shown = summary.WithFirstQuantiles(summary.Probabilities.Count, EstimateFlags.Rows(job.Flags, page.Names));
        if (job.Flags.Text(OutputFlags.Report) is { } path)
        {
            job.Write(() => HtmlReport.Write(path, page with { Facts = facts, Warnings = job.Warnings, Estimates = shown }));
        }

        job.Print(
            json =>
            {
                json.WriteNumber("rows", info.Count);
                json.WriteNumber("dimension", (unconstrained ?? summary).Quantities.Count);
                json.Integers("chain_lengths", info.ChainLengths);
                Estimates.Write(json, shown, unconstrained);
                Summary last = summary.Status == SteinStatus.Completed ? unconstrained ?? summary : summary;
                json.WriteString("status", Text.Of(last.Status));
            },
            output =>
            {
                Estimates.Print(output, shown, mostRows: int.MaxValue);
                Text.Facts(output, facts);
            });
    }

    private sealed record Outcome(DrawsInfo Info, Summary Summary, Summary? Unconstrained, ReportInput Page);
}
