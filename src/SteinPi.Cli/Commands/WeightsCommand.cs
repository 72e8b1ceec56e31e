using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.Cli.Output;

namespace SteinPi.Cli.Commands;

internal sealed class WeightsCommand() : ToolCommand(
    "weights",
    "Find the weights that minimise the KSD.",
    InputFlags.Draws,
    [.. SolverFlags.All, .. OutputFlags.KeepingFromFiles, .. OnDraws])
{
    public override string[] Examples =>
    [
        "steinpi weights garch_diagnostic_*.csv --constrained garch_output_*.csv --out weighted.csv",
        "steinpi weights draws.npy --scores scores.npy --max-points 500 --time-limit 60 --json",
    ];

    public override void Run(Job job)
    {
        OutputFlags.Check(job.Flags);
        using var interruption = new Interruption();
        var source = new DrawsSource(job);
        WeighOptions options = KernelFlags.Apply(job, source.Model, SolverFlags.Apply(job.Flags, interruption, new WeighOptions()));
        Batch input = source.ReadAll();
        interruption.Listen();
        WeightedDraws result = Stein.Weigh(input.Draws, options);
        job.Warn(result.Warnings);

        Presentation presentation = Presentation.Of(job, options, input, result.Distinct);
        presentation.AddScale(input.Info);
        presentation.Facts.Add(("weights", $"on {result.Indices.Count:N0} draws; {Text.Ending(result.Status, result.Gap)}"));
        presentation.AddDiscrepancy(Text.Of(result.Ksd));
        KeptDraws kept = presentation.Save("Weighted", source, input, result);
        job.Print(
            json =>
            {
                json.Shape(input.Draws.Count, result.Distinct, input.Draws.Dimension);
                json.Number("ksd", result.Ksd);
                json.Number("gap", result.Gap);
                json.WriteString("status", Text.Of(result.Status));
                json.Integers("indices", kept.Origins.Select(origin => origin.Index));
                json.Numbers("weights", kept.Weights);
            },
            output => presentation.Print(output, kept));
    }
}
