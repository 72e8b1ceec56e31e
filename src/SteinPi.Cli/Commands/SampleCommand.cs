using System.CommandLine;
using System.Text.Json;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Output;
using SteinPi.Cli.Report;
using SteinPi.IO;

namespace SteinPi.Cli.Commands;

internal sealed class SampleCommand() : ToolCommand(
    "sample",
    "Run parallel MALA chains on a model, then weight or thin the draws.",
    s_model,
    [ModelFlags.Data, .. SamplerFlags.All, .. SolverFlags.All, .. OutputFlags.All, .. OutputFlags.Keeping, .. KernelFlags.All])
{
    private static readonly Argument<string> s_model = new("MODEL") { Description = ModelFlags.ModelHelp };

    public override string[] Examples =>
    [
        "steinpi sample garch11",
        "steinpi sample my_model.so --data data.json --seed 7 --out posterior.csv --report posterior.html",
        "steinpi sample nes --data nes1972.json --draws 100000 --method thin -m 200",
    ];

    public override void Run(Job job)
    {
        OutputFlags.Check(job.Flags, s_model);
        using var interruption = new Interruption();
        SampleOptions options = SolverFlags.Apply(job.Flags, interruption, SamplerFlags.ToOptions(job.Flags));
        string name = job.Flags.Texts(s_model)[0];
        Target model = ModelFlags.Load(job, name);
        options = KernelFlags.Apply(job, model, StartFlag.Apply(job.Flags, model, options));
        interruption.Listen();
        Posterior posterior = Stein.Sample(model, options);
        job.Warn(posterior.Warnings);

        WeightedDraws result = posterior.Unconstrained;
        KeptDraws kept = Keep(posterior, options);
        var presentation = new Presentation(job, options, () => posterior.Geometry) { Names = model.UnconstrainedNames };
        presentation.Facts.Add(("model", model is StanModel || job.Flags.IsSet(ModelFlags.Data) ? name : $"{name}, on simulated data"));
        AddFacts(presentation, posterior, options);
        kept.Save(job);
        presentation.Save(() => Page(model, posterior, options, kept), result.Draws, result.Indices, result.Weights, posterior.Chains);
        job.Print(
            json => WriteKeys(json, model, posterior),
            output => presentation.Print(
                output,
                kept,
                ("R-hat", posterior.RHat.Select(value => Text.Of(value, "F3"))),
                ("ESS", posterior.Ess.Select(value => Text.Of(value, "F0")))));
    }

    private static KeptDraws Keep(Posterior posterior, SampleOptions options)
    {
        DrawOrigin[] origins =
            [.. posterior.Origins.Select(at => new DrawOrigin((long)at.Chain * posterior.Report.Steps + at.Step, at.Chain, at.Step))];
        return new(posterior.Names, posterior.Values, [.. posterior.Unconstrained.Weights], origins)
        {
            IsEquallyWeighted = options.Method is SampleMethod.Thin or SampleMethod.None,
        };
    }

    private static void AddFacts(Presentation presentation, Posterior posterior, SampleOptions options)
    {
        SamplingReport report = posterior.Report;
        string invariant = options.Invariant switch { Invariant.Pi => "Π", Invariant.P => "P", _ => "Π₁" };
        string result =
            options.Method switch { SampleMethod.Thin => "thinned to", SampleMethod.None => "equal weights on", _ => "weights on" };
        presentation.Facts.Add(("chains", $"{options.Chains} × {report.Steps:N0} steps on {invariant}, seed {options.Seed}"));
        presentation.Facts.Add(
            ("acceptance", $"{Text.Of(report.AcceptanceRate, "F2")}; {report.NonFiniteRejections:N0} proposals had no finite density"));
        presentation.Facts.Add(("result", $"{result} {posterior.Origins.Count:N0} draws; {Text.Ending(report.Status, report.Gap)}"));
        presentation.AddDiscrepancy($"{Text.Of(report.RawKsd)} before, {Text.Of(report.Ksd)} after");
    }

    private static ReportInput Page(Target model, Posterior posterior, SampleOptions options, KeptDraws kept)
    {
        long length = posterior.Chains.Count / options.Chains;
        string label = options.Method switch { SampleMethod.Thin => "Thinned", SampleMethod.None => "Unweighted", _ => "Weighted" };
        return Presentation.Page(label, kept, Rows.Constrain(model, posterior.Chains.Points)) with
        {
            ChainLengths = [.. Enumerable.Repeat(length, options.Chains)],
            RawStride = Math.Max(1, posterior.Report.Steps / length),
        };
    }

    private static void WriteKeys(Utf8JsonWriter json, Target model, Posterior posterior)
    {
        SamplingReport report = posterior.Report;
        json.Strings("names", posterior.Names);
        json.Numbers("mean", posterior.Mean());
        json.Numbers("sd", posterior.StandardDeviation());
        json.Numbers("q05", posterior.Quantile(0.05));
        json.Numbers("q50", posterior.Quantile(0.5));
        json.Numbers("q95", posterior.Quantile(0.95));
        json.Numbers("rhat", posterior.RHat);
        json.Numbers("ess", posterior.Ess);
        json.WriteStartObject("unconstrained");
        json.Strings("names", model.UnconstrainedNames);
        json.Numbers("mean", posterior.Unconstrained.Mean());
        json.Numbers("sd", posterior.Unconstrained.StandardDeviation());
        json.WriteEndObject();
        json.Number("ksd", report.Ksd);
        json.Number("raw_ksd", report.RawKsd);
        json.Number("gap", report.Gap);
        json.WriteString("status", Text.Of(report.Status));
        json.Number("acceptance", report.AcceptanceRate);
        json.WriteNumber("non_finite", report.NonFiniteRejections);
    }
}
