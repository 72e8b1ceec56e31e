using System.CommandLine;
using System.Text.Json;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Output;
using SteinPi.Cli.Report;
using SteinPi.IO;

namespace SteinPi.Cli.Commands;

internal sealed class SampleCommand() : ToolCommand(
    "sample",
    "Run parallel chains on a model, summarise its posterior, and weight or thin the draws.",
    s_model,
    [
        ModelFlags.Data, .. SamplerFlags.All, EstimateFlags.Quantiles, EstimateFlags.NoCheck, .. SolverFlags.All, .. OutputFlags.All,
        .. OutputFlags.Keeping, .. KernelFlags.All,
    ])
{
    private static readonly Argument<string> s_model = new("MODEL") { Description = ModelFlags.ModelHelp };

    // The JSON has these quantiles whichever others are asked for.
    private static readonly (string Key, double Probability)[] s_fixedQuantiles = [("q05", 0.05), ("q50", 0.5), ("q95", 0.95)];

    public override string[] Examples =>
    [
        "steinpi sample garch11",
        "steinpi sample my_model.so --data data.json --seed 7 --out posterior.csv --report posterior.html",
        "steinpi sample nes --data nes1972.json --draws 100000 --method calibrated --quantiles 0.025 0.975",
    ];

    public override void Run(Job job)
    {
        OutputFlags.Check(job.Flags, s_model);
        using var interruption = new Interruption();
        IReadOnlyList<double> wanted = EstimateFlags.Probabilities(job.Flags);
        SampleOptions options = SolverFlags.Apply(job.Flags, interruption, SamplerFlags.ToOptions(job.Flags)) with
        {
            Probabilities = [.. wanted, .. s_fixedQuantiles.Select(quantile => quantile.Probability).Except(wanted)],
        };
        string name = job.Flags.Texts(s_model)[0];
        Target model = ModelFlags.Load(job, name);
        options = KernelFlags.Apply(job, model, StartFlag.Apply(job.Flags, model, options));
        options = EstimateFlags.Apply(job.Flags, model.UnconstrainedNames, options);
        interruption.Listen();
        Posterior posterior = Stein.Sample(model, options);
        job.Warn(posterior.WarningDetails);

        Summary summary = posterior.Summary.WithFirstQuantiles(wanted.Count);
        Treatment treatment = Treatment.Of(options, posterior);
        KeptDraws kept = Keep(posterior, treatment);
        var presentation = new Presentation(job, options, () => posterior.Geometry) { Names = model.UnconstrainedNames };
        presentation.HasCurve &= treatment != Treatment.Calibrated;
        presentation.Facts.Add(("model", model is StanModel || job.Flags.IsSet(ModelFlags.Data) ? name : $"{name}, on simulated data"));
        AddFacts(presentation, posterior, options, treatment);
        kept.Save(job);
        WeightedDraws result = posterior.Unconstrained;
        presentation.Save(
            () => Page(model, posterior, options, treatment, kept) with { Title = "Posterior", Estimates = summary },
            result.Draws, result.Indices, result.Weights, posterior.Chains);
        job.Print(
            json =>
            {
                Estimates.Write(json, summary, posterior.UnconstrainedSummary.WithFirstQuantiles(wanted.Count));
                WriteKeys(json, posterior, treatment);
            },
            output =>
            {
                Estimates.Print(output, summary, Text.MostRows);
                Text.Facts(output, presentation.Facts);
            });
    }

    private static KeptDraws Keep(Posterior posterior, Treatment treatment)
    {
        DrawOrigin[] origins =
            [.. posterior.Origins.Select(at => new DrawOrigin((long)at.Chain * posterior.Report.Steps + at.Step, at.Chain, at.Step))];
        return new(posterior.Names, posterior.Values, [.. posterior.Unconstrained.Weights], origins)
        {
            IsEquallyWeighted = treatment.IsThinned || treatment == Treatment.Equal,
        };
    }

    private static void AddFacts(Presentation presentation, Posterior posterior, SampleOptions options, Treatment treatment)
    {
        SamplingReport report = posterior.Report;
        bool isNuts = report.Sampler == SamplerKind.Nuts;
        string invariant = report.Invariant switch { Invariant.Pi => "Π", Invariant.P => "P", _ => "Π₁" };
        string reason = isNuts && options.Sampler == SamplerKind.Auto ? ", since MALA would not mix well here" : "";
        string basis = treatment.IsThinned ? "those of the picks" : Text.Basis(posterior.Summary);
        string ending = presentation.Ending(report.Status, treatment == Treatment.Optimal ? report.Gap : null);
        presentation.Facts.AddRange(
            ("sampler", $"{(isNuts ? "NUTS" : "MALA")} on {invariant}{reason}"),
            ("chains", $"{options.Chains} × {report.Steps:N0} steps, seed {options.Seed}; {report.Gradients:N0} gradients"),
            ("acceptance", $"{Text.Of(report.AcceptanceRate, "F2")}; " + (isNuts
                ? $"{report.Divergences:N0} trajectories diverged"
                : $"{report.NonFiniteRejections:N0} proposals had no finite density")),
            ("estimates", Text.WithErrors(basis)),
            ("result", $"{treatment.Describe(posterior.Origins.Count)}; {ending}"));
        presentation.AddDiscrepancy($"{Text.Discrepancy(report.RawKsd)} before, {Text.Discrepancy(report.Ksd)} after");
    }

    private static ReportInput Page(Target model, Posterior posterior, SampleOptions options, Treatment treatment, KeptDraws kept)
    {
        long length = posterior.Chains.Count / options.Chains;
        return Presentation.Page(treatment.Label, kept, Rows.Constrain(model, posterior.Chains.Points)) with
        {
            ChainLengths = [.. Enumerable.Repeat(length, options.Chains)],
            RawStride = Math.Max(1, posterior.Report.Steps / length),
        };
    }

    private static void WriteKeys(Utf8JsonWriter json, Posterior posterior, Treatment treatment)
    {
        foreach ((string key, double probability) in s_fixedQuantiles)
        {
            json.Numbers(key, posterior.Quantile(probability));
        }

        SamplingReport report = posterior.Report;
        json.WriteString("method", treatment.Method);
        json.Number("ksd", report.Ksd);
        json.Number("raw_ksd", report.RawKsd);
        json.Number("gap", report.Gap);
        json.WriteString("status", Text.Of(report.Status));
        json.WriteString("sampler", report.Sampler == SamplerKind.Nuts ? "nuts" : "mala");
        json.WriteString("invariant", report.Invariant switch { Invariant.Pi => "pi", Invariant.P => "p", _ => "power" });
        json.WriteNumber("gradients", report.Gradients);
        json.WriteNumber("divergences", report.Divergences);
        json.Number("acceptance", report.AcceptanceRate);
        json.WriteNumber("non_finite", report.NonFiniteRejections);
    }
}
