using System.CommandLine;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Output;

namespace SteinPi.Cli.Commands;

internal sealed class SampleCommand() : ToolCommand(
    "sample",
    "Run parallel chains on a model, summarise its posterior, and weight or thin the draws.",
    s_model,
    [
        ModelFlags.Data, .. SamplerFlags.All, s_evidence, EstimateFlags.Quantiles, EstimateFlags.Only, EstimateFlags.NoCheck,
        .. SolverFlags.All, OutputFlags.Save, .. OutputFlags.All, .. OutputFlags.Keeping, .. KernelFlags.All,
    ])
{
    private static readonly Argument<string> s_model = new("MODEL") { Description = ModelFlags.ModelHelp };
    private static readonly Option s_evidence = Flag.Switch("--evidence", "Estimate the log evidence too. The priors must be normalised.");

    public override string[] Examples =>
    [
        "steinpi sample garch11 --quick",
        "steinpi sample my_model.so --data data.json --seed 7 --out posterior.csv --report posterior.html",
        "steinpi sample nes --data nes1972.json --draws 100000 --method calibrated --quantiles 0.025 0.975",
    ];

    public override void Run(Job job)
    {
        OutputFlags.Check(job.Flags, s_model);
        using var interruption = new Interruption();
        SampleOptions options = SolverFlags.Apply(job.Flags, interruption, SamplerFlags.ToOptions(job.Flags));
        options = options with { Probabilities = PosteriorOutput.Probabilities(job.Flags) };
        string name = job.Flags.Texts(s_model)[0];
        Target model = ModelFlags.Load(job, name);
        _ = EstimateFlags.Rows(job.Flags, model.Names);
        options = KernelFlags.Apply(job, model, StartFlag.Apply(job.Flags, model, options));
        options = EstimateFlags.Apply(job.Flags, model.UnconstrainedNames, options);
        interruption.Listen();
        Posterior posterior = Stein.Sample(model, options);
        job.Warn(posterior.WarningDetails);
        new PosteriorOutput(job, posterior, options)
        {
            ModelName = model is StanModel || job.Flags.IsSet(ModelFlags.Data) ? name : $"{name}, on simulated data",
            Evidence = job.Flags.IsSet(s_evidence) ? Stein.LogEvidence(posterior, model, options) : null,
        }.Present();
    }
}
