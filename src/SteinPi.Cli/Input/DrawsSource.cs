using SteinPi.Cli.Flags;
using SteinPi.IO;

namespace SteinPi.Cli.Input;

/// <summary>A command's draws, from its files and perhaps a model, whole or in batches.</summary>
internal sealed class DrawsSource
{
    private const int NumbersInBatch = 1 << 18;

    private readonly Job _job;
    private readonly string[] _paths;
    private readonly bool _modelScores;

    public DrawsSource(Job job, bool needsLogDensities = false)
    {
        (_job, _paths, Model) = (job, job.Flags.Texts(InputFlags.Draws), ModelFlags.Load(job));
        bool gradientFree = job.Flags.IsSet(KernelFlags.GradientFree);
        _modelScores = Model is not null && !job.Flags.IsSet(InputFlags.Scores);
        Options = InputFlags.ToOptions(job) with
        {
            RequireScores = !_modelScores && !gradientFree,
            RequireLogDensities = (needsLogDensities || gradientFree) && !_modelScores,
            ModelParameters = _modelScores ? Model!.Names : [],
        };
    }

    public Target? Model { get; }

    public ReadOptions Options { get; }

    /// <summary>Whether the model must unconstrain the files' values.</summary>
    public bool IsConstrained(DrawsInfo info) =>
        _modelScores
        && (_job.Flags.Choice(ModelFlags.Space) is { } space ? space == "constrained" : info.Space == ParameterSpace.Constrained);

    public Batch ReadAll()
    {
        DrawsTable table = _job.Read(() => DrawsFile.Read(_paths, Options));
        Announce(table.Info);
        IReadOnlyList<string>? coordinates = NameCoordinates(table.Info);
        return new(table.Info, ScorerFor(table.Info)?.Score(table.Points, 0) ?? table.ToDraws(), table.Points, coordinates);
    }

    /// <summary>Reads the files once. Each batch overwrites the one before.</summary>
    public IEnumerable<Batch> ReadBatches()
    {
        using DrawsReader reader = _job.Read(() => new DrawsReader(_paths, Options));
        DrawsInfo info = reader.Info;
        ModelScorer? scorer = ScorerFor(info);
        IReadOnlyList<string>? coordinates = NameCoordinates(info);
        int d = info.Dimension, capacity = Math.Max(1, NumbersInBatch / d);
        double[] points = new double[capacity * d], scores = new double[capacity * d], logDensities = new double[capacity];
        while (_job.Read(() => reader.Read(points, scores, logDensities)) is > 0 and var rows)
        {
            Memory<double> values = points.AsMemory(0, rows * d);
            Draws draws = scorer?.Score(values, info.Count - rows)
                ?? new(
                    values, scores.AsMemory(0, info.HasScores ? rows * d : 0), d,
                    logDensities.AsMemory(0, info.HasLogDensities ? rows : 0));
            yield return new(info, draws, values, coordinates);
        }

        Announce(info);
    }

    private IReadOnlyList<string>? NameCoordinates(DrawsInfo info)
    {
        IReadOnlyList<string>? names = _modelScores ? Model!.UnconstrainedNames : info.HasNames ? info.Names : null;
        KernelFlags.CheckSavedNames(_job.Flags, names);
        return names;
    }

    private ModelScorer? ScorerFor(DrawsInfo info) => _modelScores ? new(_job, Model!, info, IsConstrained(info)) : null;

    private void Announce(DrawsInfo info)
    {
        _job.Terminal.Say(info.Summary);
        _job.Warn(info.Warnings);
    }
}
