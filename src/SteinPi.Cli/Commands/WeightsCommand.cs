using System.CommandLine;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.Cli.Output;
using SteinPi.Weighting;

namespace SteinPi.Cli.Commands;

internal sealed class WeightsCommand() : ToolCommand(
    "weights",
    "Weight the draws: for the least KSD, or so that Stein's identities hold.",
    InputFlags.Draws,
    [s_method, .. SolverFlags.All, EstimateFlags.NoCheck, .. OutputFlags.KeepingFromFiles, .. OnDraws])
{
    private static readonly Option s_method = Flag.Value(
        "--method", "optimal|calibrated", "By default optimal, for the least KSD. calibrated takes linear time, and estimates better.");

    public override string[] Examples =>
    [
        "steinpi weights garch_diagnostic_*.csv --constrained garch_output_*.csv --method calibrated --out weighted.csv",
        "steinpi weights draws.npy --scores scores.npy --max-points 500 --time-limit 60 --json",
    ];

    public override void Run(Job job)
    {
        bool calibrates = job.Flags.Choice(s_method) == "calibrated";
        if (calibrates)
        {
            job.Flags.Refuse("applies only to --method optimal", SolverFlags.MaxPoints, SolverFlags.Tolerance, KernelFlags.GradientFree);
        }

        OutputFlags.Check(job.Flags);
        using var interruption = new Interruption();
        var source = new DrawsSource(job);
        WeighOptions options = KernelFlags.Apply(job, source.Model, SolverFlags.Apply(job.Flags, interruption, new WeighOptions()));
        Batch input = source.ReadAll();
        options = EstimateFlags.Apply(job.Flags, input.CoordinateNames, options);
        if (!calibrates && options.GradientFree is null && IsTooLarge(input.Draws, options))
        {
            job.Terminal.Say(
                "These are too many draws for the exact solver, so optimal weights may take minutes. --method calibrated would take " +
                "seconds, and usually estimates better.");
        }

        interruption.Listen();
        WeightedDraws result = calibrates ? Stein.Calibrate(input.Draws, options) : Stein.Weigh(input.Draws, options);
        job.Warn(result.WarningDetails);

        Presentation presentation = Presentation.Of(job, options, input, result.Distinct);
        presentation.AddScale(input.Info);
        string ending = presentation.Ending(result.Status, calibrates ? null : result.Gap);
        presentation.Facts.Add(("weights", $"{(calibrates ? "calibrated, " : "")}on {result.Indices.Count:N0} draws; {ending}"));
        presentation.AddDiscrepancy(Text.Discrepancy(result.Ksd));
        presentation.HasCurve &= !calibrates;
        KeptDraws kept = presentation.Save(source, input, result, isThinned: false);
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

    private static bool IsTooLarge(Draws draws, WeighOptions options) =>
        !Weigher.FitsInMemory(draws.Count, draws.Dimension, options)
        && !Weigher.FitsInMemory(Stein.CountDistinct(draws), draws.Dimension, options);
}
