using System.CommandLine;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.Cli.Output;
using SteinPi.IO;

namespace SteinPi.Cli.Commands;

internal sealed class UpdateCommand() : ToolCommand(
    "update",
    "Bring a posterior up to date with more data, a moved window or another prior.",
    s_earlier,
    [
        .. ModelFlags.All, .. SamplerFlags.OfUpdate, SolverFlags.TimeLimit, EstimateFlags.Quantiles, EstimateFlags.Only, OutputFlags.Save,
        OutputFlags.Out, OutputFlags.Report, .. OutputFlags.Keeping, .. InputFlags.Layout,
    ])
{
    private static readonly Argument<string[]> s_earlier = new("FILE")
    {
        Description = "A saved posterior, or another sampler's files of draws.",
        Arity = ArgumentArity.OneOrMore,
    };

    public override string[] Examples =>
    [
        "steinpi update monday.npz --model my_model.so --data tuesday.json --save tuesday.npz",
        "steinpi update output_*.csv --model my_model.so --data more_data.json",
    ];

    public override void Run(Job job)
    {
        // A saved posterior may be replaced by its update, and by nothing else.
        string[] paths = job.Flags.Files(s_earlier);
        Posterior? saved = SavedPosterior.Load(job, paths);
        OutputFlags.Check(job.Flags);
        foreach (Option output in OutputFlags.All.Concat(saved is null ? [OutputFlags.Save] : []).Where(job.Flags.IsSet))
        {
            OutputFile.Check(job.Flags.Text(output)!, paths);
        }

        Target model = ModelFlags.Load(job, () => saved is null ? DrawsSource.SeedOf(job, paths[0]) : 0)
            ?? throw new ArgumentException("update needs --model MODEL, and the whole of its new data.");
        using var interruption = new Interruption();
        SampleOptions options = SolverFlags.Apply(job.Flags, interruption, SamplerFlags.ToOptions(job.Flags, isQuick: true)) with
        {
            Probabilities = PosteriorOutput.Probabilities(job.Flags),
            Threads = job.Threads,
            Blas = job.Flags.Text(CommonFlags.Blas),
            Progress = job.Terminal,
        };
        Draws? draws = saved is null ? Read(job, paths, model) : null;
        interruption.Listen();
        Posterior posterior = saved is null ? Stein.UpdateDraws(draws!, model, options) : Stein.Update(saved, model, options);
        new PosteriorOutput(job, posterior, options) { ModelName = job.Flags.Text(ModelFlags.Model), IsUpdate = true }.Present();
    }

    /// <summary>Stan's <c>lp__</c> is the density that it sampled. Any other draws only say where to start.</summary>
    private static Draws Read(Job job, string[] paths, Target model)
    {
        ReadOptions options = InputFlags.ToOptions(job) with
        {
            RequireScores = false,
            ModelParameters = [.. model.Names.Take(model.ParameterCount)],
            ModelCoordinates = model.UnconstrainedNames,
        };
        bool hasDensities = DrawsSource.RunOf(paths[0], options) is { Roles.SamplersLogDensity: >= 0, Run.Approximation: null };
        DrawsTable table = job.Read(() => DrawsFile.Read(paths, options with { RequireLogDensities = hasDensities }));
        job.Terminal.Say(table.Info.Summary);
        job.Warn(hasDensities ? table.Info.WarningDetails : []);
        var scorer = new ModelScorer(job, model, table.Info, (options.Space ?? table.Info.Space) == ParameterSpace.Constrained);
        return new(scorer.ToPoints(table.Points, 0), default(ReadOnlyMemory<double>), model.Dimension, table.LogDensities)
        {
            Weights = table.Weights,
        };
    }
}
