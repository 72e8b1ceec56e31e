using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.IO;
using SteinPi.Warnings;

namespace SteinPi.Cli.Commands;

internal sealed class ScoreCommand() : ToolCommand(
    "score",
    "Write a model's ∇log p, in unconstrained coordinates, at each draw.",
    InputFlags.Draws,
    [.. ModelFlags.All, OutputFlags.Out, .. InputFlags.Layout])
{
    public override string[] Examples => ["steinpi score draws.npy --model my_model.so --data data.json --out scores.npy"];

    public override void Run(Job job)
    {
        if (!job.Flags.IsSet(ModelFlags.Model) || job.Flags.Text(OutputFlags.Out) is not { } path)
        {
            throw new ArgumentException("score needs --model MODEL and --out FILE.");
        }

        OutputFlags.Check(job.Flags);
        var source = DrawsSource.OfRows(job);
        Batch input = source.ReadAll();
        Draws draws = input.Draws;
        job.Write(() => DrawsWriter.WriteMatrix(path, source.Model!.UnconstrainedNames, draws.Scores));
        if (source.IsConstrained(input.Info))
        {
            job.Warn([Concern.ScoresUnpaired.With([])]);
        }

        job.Print(
            json =>
            {
                json.WriteNumber("rows", draws.Count);
                json.WriteNumber("dimension", draws.Dimension);
            },
            output => output.WriteLine($"Wrote {draws.Count:N0} × {draws.Dimension} scores to {path}."));
    }
}
