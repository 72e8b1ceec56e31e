using SteinPi.Cli.Flags;
using SteinPi.IO;
using SteinPi.IO.Internals;
using SteinPi.Warnings;

namespace SteinPi.Cli.Input;

/// <summary>A command's draws, from its files and perhaps a model, whole or in batches.</summary>
internal sealed class DrawsSource
{
    private const int NumbersInBatch = 1 << 18;

    private readonly Job _job;
    private readonly string[] _paths;
    private readonly bool _modelScores;
    private readonly ReadOptions _options;
    private ModelScorer? _scorer;

    public DrawsSource(Job job, bool needsLogDensities = false, bool needsScores = true, string[]? paths = null)
    {
        (_job, _paths) = (job, paths ?? job.Flags.Files(InputFlags.Draws));
        Model = ModelFlags.Load(job, () => SeedOf(job, _paths[0]));
        bool gradientFree = needsScores && job.Flags.IsSet(KernelFlags.GradientFree);
        _modelScores = Model is not null && !job.Flags.IsSet(InputFlags.Scores);
        if (!_modelScores || job.Flags.IsSet(OutputFlags.Constrained))
        {
            job.Flags.Refuse("needs --model, and cannot go with --scores or --constrained", ModelFlags.Derived);
        }

        _options = InputFlags.ToOptions(job) with
        {
            RequireScores = needsScores && !_modelScores && !gradientFree,
            RequireLogDensities = (needsLogDensities || gradientFree) && !_modelScores,
            ReliesOnLogDensities = needsLogDensities || gradientFree,
            ModelParameters = _modelScores ? [.. Model!.Names.Take(Model.ParameterCount)] : [],
            ModelCoordinates = _modelScores ? Model!.UnconstrainedNames : [],
        };
    }

    public Target? Model { get; }

    public ReadOptions Options => _options with { ToleratesGenerated = GivesQuantities, CountsRepeats = !GivesRows };

    /// <summary>Whether a summary's quantities are on another scale than the draws that the scores belong to.</summary>
    public bool HasTwoScales => _modelScores || _options.ConstrainedFiles.Count > 0;

    private bool GivesQuantities { get; init; }

    private bool GivesRows { get; init; }

    /// <summary>A source whose scores are optional, and whose batches have their <see cref="Batch.Quantities"/>.</summary>
    public static DrawsSource ForSummary(Job job, string[]? paths = null) =>
        new(job, needsScores: false, paths: paths) { GivesQuantities = true };

    /// <summary>The seed of the Stan run that wrote a file, or 0.</summary>
    public static uint SeedOf(Job job, string path) => RunOf(path, InputFlags.ToOptions(job))?.Run.Seed ?? 0;

    /// <summary>What a file's first lines say, if it can be read twice.</summary>
    public static Layout? RunOf(string path, ReadOptions options)
    {
        using Table? table = Paths.Size(path) > 0 ? Table.Open(path, Role.Points, options) : null;
        return table?.Layout;
    }

    /// <summary>A source that gives each row once, whatever its weight.</summary>
    public static DrawsSource OfRows(Job job) => new(job) { GivesRows = true };

    /// <summary>Whether the model must unconstrain the files' values.</summary>
    public bool IsConstrained(DrawsInfo info) => _modelScores && (Options.Space ?? info.Space) == ParameterSpace.Constrained;

    public Batch ReadAll()
    {
        DrawsTable table = _job.Read(() => DrawsFile.Read(_paths, Options));
        Announce(table.Info, hasUsedWeights: !table.Weights.IsEmpty);
        using MatchingReader? matching = GivesQuantities ? OpenMatching(table.Info) : null;
        Batch batch = Complete(new(table.Info, table.ToDraws(), table.Points, Prepare(table.Info)), matching);
        Finish(matching, table.Info);
        return batch;
    }

    /// <summary>Reads the files once. Each batch overwrites the one before.</summary>
    public IEnumerable<Batch> ReadBatches()
    {
        using DrawsReader reader = _job.Read(() => new DrawsReader(_paths, Options));
        DrawsInfo info = reader.Info;
        using MatchingReader? matching = GivesQuantities ? OpenMatching(info) : null;
        IReadOnlyList<string>? coordinates = Prepare(info);
        int d = info.Dimension, capacity = Math.Max(1, NumbersInBatch / Math.Max(d, matching?.Names.Count ?? 0));
        double[] points = new double[capacity * d], scores = new double[capacity * d], logDensities = new double[capacity];
        while (_job.Read(() => reader.Read(points, scores, logDensities)) is > 0 and var rows)
        {
            Memory<double> values = points.AsMemory(0, rows * d);
            Draws draws = new(
                values, scores.AsMemory(0, info.HasScores ? rows * d : 0), d, logDensities.AsMemory(0, info.HasLogDensities ? rows : 0));
            yield return Complete(new(info, draws, values, coordinates) { First = info.Count - rows }, matching);
        }

        Announce(info, hasUsedWeights: false);
        Finish(matching, info);
    }

    /// <summary>The values that the files would hold for some of the library's points.</summary>
    public ReadOnlyMemory<double> AsRead(DrawsInfo info, ReadOnlyMemory<double> points) => !IsConstrained(info) ? points
        : Stein.Constrain(Model!, points.Span).Chunk(Model!.Names.Count).SelectMany(row => row.Take(Model.ParameterCount)).ToArray();

    /// <summary>Some draws on the scale that <c>--constrained</c> or <c>--derived</c> asks for, or null if neither is given.</summary>
    /// <param name="info">The files, read to their end.</param>
    /// <param name="values">The draws as the files hold them.</param>
    /// <param name="origins">Where they came from.</param>
    public NumericTable? OnUsersScale(DrawsInfo info, ReadOnlyMemory<double> values, IEnumerable<DrawOrigin> origins)
    {
        if (_job.Flags.IsSet(ModelFlags.Derived))
        {
            return Derive(_scorer!.ToPoints(values, 0));
        }

        using MatchingReader? matching = OpenMatching(info);
        NumericTable? table = _job.Read(() => matching?.Read([.. origins.Select(origin => origin.Index)]));
        Finish(matching, info);
        return table;
    }

    private NumericTable Derive(ReadOnlyMemory<double> points) => new(Model!.Names, Stein.Constrain(Model, points.Span));

    private MatchingReader? OpenMatching(DrawsInfo info) =>
        Options.ConstrainedFiles is [_, ..] paths ? _job.Read(() => new MatchingReader(paths, info, Options)) : null;

    /// <summary>Readies the model, and returns the names of the coordinates.</summary>
    private IReadOnlyList<string>? Prepare(DrawsInfo info)
    {
        IReadOnlyList<string>? names = _modelScores ? Model!.UnconstrainedNames : info.HasNames ? info.Names : null;
        KernelFlags.CheckSavedNames(_job.Flags, names);
        _scorer = _modelScores ? new(_job, Model!, info, IsConstrained(info)) : null;
        return names;
    }

    private Batch Complete(Batch read, MatchingReader? matching)
    {
        Batch batch = _scorer?.Score(read) ?? read;
        return !GivesQuantities ? batch : batch with
        {
            Quantities = matching is not null ? _job.Read(() => matching.Read(RowsOf(batch)))
                : _job.Flags.IsSet(ModelFlags.Derived) || (_modelScores && !IsConstrained(batch.Info)) ? Derive(batch.Draws.Points)
                : new(batch.Info.Names, batch.Values),
        };
    }

    private static long[] RowsOf(Batch batch) =>
        [.. Enumerable.Range(0, batch.Draws.Count).Select(draw => batch.Info.Locate(batch.First + draw).Index)];

    private void Finish(MatchingReader? matching, DrawsInfo info)
    {
        if (matching is not null)
        {
            _job.Read(() =>
            {
                matching.Finish();
                return matching;
            });
            _job.Warn(info.WarningDetails);
        }
    }

    private void Announce(DrawsInfo info, bool hasUsedWeights)
    {
        _job.Terminal.Say(info.Summary);
        _job.Warn(info.WarningDetails);

        // A command that can take weights says itself what became of them.
        if (info.HasWeights && !hasUsedWeights && !GivesRows && _job.Flags.Named("--weights") is null)
        {
            _job.Warn([Concern.WeightsNotUsed.With([info.Ledger.Files[0].Name])]);
        }
    }
}
