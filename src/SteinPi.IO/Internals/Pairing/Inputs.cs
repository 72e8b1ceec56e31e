using System.Runtime.CompilerServices;
using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>The current file of draws with its scores and log densities, wherever those are kept.</summary>
internal sealed class Inputs : IDisposable
{
    private readonly IReadOnlyList<string> _paths;
    private readonly ReadOptions _options;
    private readonly Ledger _ledger;
    private readonly StanLabels _labels;
    private readonly Partner _scoreFiles;
    private readonly Partner _logDensityFiles;
    private readonly Partner _divergences = new([], Role.Divergences, 0);
    private ColumnMatch? _match;
    private bool _requiresFinite;
    private int _file;
    private int[] _pointSlots = [];
    private ScoreColumns? _scores;
    private LogDensityColumn? _logDensities;

    public Inputs(IReadOnlyList<string> paths, ReadOptions options, Ledger ledger)
    {
        CheckPaths(paths, options);
        (_paths, _options, _ledger, _labels) = (paths, options, ledger, new(options, ledger));
        _scoreFiles = new Partner(options.ScoreFiles, Role.Scores, paths.Count);
        _logDensityFiles = new Partner(options.LogDensityFiles, Role.LogDensities, paths.Count);
        Points = Table.Open(paths[0], Role.Points, options);
        try
        {
            Prepare();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Table Points { get; private set; }

    public RowMarks Marks { get; private set; } = null!;

    public string[] Names => _match!.Names;

    public bool HasScores => _scores is not null;

    /// <summary>Whether log p is the density that Stan or PyMC sampled.</summary>
    public bool HasSamplersLogDensities => _logDensities?.IsSamplers == true;

    /// <summary>Whether the file has weights that are not used.</summary>
    public bool HasWeights => Marks.HasOtherWeights || Points.Source.Container?.HasWeights == true
        || Array.Exists(Points.Source.Names ?? [], name => name is ColumnNames.LogWeight or ColumnNames.Weight);

    /// <summary>A guess at the number of draws, taking the other files to be as dense as the first.</summary>
    public long ExpectedRows()
    {
        double firstBytes = Paths.Size(_paths[0]), allBytes = 0;
        foreach (string path in _paths)
        {
            allBytes += Paths.Size(path);
        }

        long rows = (long)(Points.Source.ExpectedRows * (firstBytes > 0 ? allBytes / firstBytes : 0));
        return Limits.FitsInMemory(rows + (rows / 4), Names.Length, 2) ? rows : 0;
    }

    /// <summary>Reads a block from the current file and its partners, and returns its number of rows: 0 at the file's end.</summary>
    public int Read(int mostRows)
    {
        int rows = Points.Read(Math.Min(mostRows, Points.BlockRows));
        _scoreFiles.Read(rows, Points);
        _logDensityFiles.Read(rows, Points);
        _divergences.Read(rows, Points);
        return rows;
    }

    /// <summary>Closes the current file and opens the next, if there is one.</summary>
    public bool OpenNext()
    {
        bool isLast = _file == _paths.Count - 1;
        if (Points.CheckEnd() is SteinWarning warning)
        {
            _ledger.Warn(warning);
        }

        _scoreFiles.EndFile(Points, isLast);
        _logDensityFiles.EndFile(Points, isLast);
        if (isLast)
        {
            return false;
        }

        Points.Dispose();
        Points = Table.Open(_paths[++_file], Role.Points, _options);
        Prepare();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyPoint(int row, Span<double> point)
    {
        if (_requiresFinite)
        {
            Points.CopyFinite(row, _pointSlots, 1, point);
            return;
        }

        for (int j = 0; j < point.Length; j++)
        {
            point[j] = Points.Row(row)[_pointSlots[j]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyScore(int row, Span<double> score)
    {
        _scores!.CheckPosition(row, Points, _pointSlots);
        _scores.Copy(row, score);
    }

    public double LogDensity(int row) => _logDensities![row];

    public void Dispose()
    {
        _scoreFiles.Dispose();
        _logDensityFiles.Dispose();
        _divergences.Dispose();
        Points.Dispose();
    }

    private static void CheckPaths(IReadOnlyList<string> paths, ReadOptions options)
    {
        if (paths.Count == 0)
        {
            throw new ArgumentException("Give at least one file of draws.");
        }

        CheckPartners(options.ScoreFiles, "scores", paths.Count);
        CheckPartners(options.LogDensityFiles, "log p", paths.Count);
        if (paths.Concat(options.ScoreFiles).Concat(options.LogDensityFiles).Count(path => path == Paths.StandardInput) > 1)
        {
            throw new ArgumentException("Standard input (-) can be given only once.");
        }
    }

    private static void CheckPartners(IReadOnlyList<string> files, string kind, int drawsFiles)
    {
        if (files.Count > 1 && files.Count != drawsFiles)
        {
            throw new ArgumentException(
                $"There are {files.Count} files of {kind} for {drawsFiles} of draws. Give one for each, or one for all.");
        }
    }

    /// <summary>Selects the columns of a newly opened file of draws, and of its partners.</summary>
    private void Prepare()
    {
        CheckKind();
        bool hasNewScores = _scoreFiles.Open(_file, Points, _options);
        _labels.CorrectDraws(Points, _paths[_file]);
        if (hasNewScores && _options.ScoreFiles.Count > 0)
        {
            _labels.CorrectScores(_scoreFiles.Table!, _options.ScoreFiles[_file], Points, _paths[_file]);
        }

        Points.Layout.Reconcile(_scoreFiles.Table?.Layout.Parameters.Length ?? _options.ModelParameters.Count);
        _scoreFiles.Table?.Layout.Reconcile(Points.Layout.Parameters.Length);
        int[] columns = _match?.InDraws(Points) ?? ChooseCoordinates();
        _pointSlots = Points.Select(columns);
        if (hasNewScores || _scoreFiles.Table is null)
        {
            PrepareScores(columns);
        }

        if (_options.WantsLogDensities)
        {
            PrepareLogDensities();
        }

        bool isOnlySummarized = !HasScores && _options is { ToleratesGenerated: true, ModelParameters: [], WantsLogDensities: false };
        _requiresFinite = _options.RequiresFinite && !(isOnlySummarized && Points.Layout.Space == ParameterSpace.Constrained);
        _divergences.Open(_file, Points, _options);
        Marks = new(Points, columns, _divergences.Table, _options, _ledger);
        _ledger.BeginFile(_paths[_file], Points, Marks.Grid);
        _ledger.IgnoredArrays.AddRange((Points.Source.Container?.LeftOut ?? []).Except(_ledger.IgnoredArrays).ToArray());
        foreach (SteinWarning doubt in Points.Source.Doubts.Concat(_scoreFiles.Table?.Source.Doubts ?? [])
            .Concat(Provenance.Doubts(Points)))
        {
            _ledger.Warn(doubt);
        }
    }

    private void CheckKind()
    {
        if (Points.Layout.IsLogProb)
        {
            throw Problem.In(Points.Source.Path, $"this log_prob output has gradients but no draws", "Give it with --scores");
        }

        if (_file > 0 && _ledger.Files[0] is var first
            && (first.Layout.Space == ParameterSpace.Constrained) != (Points.Layout.Space == ParameterSpace.Constrained))
        {
            throw Problem.In(
                Points.Source.Path,
                $"this is {Points.Layout.Format} and {first.Name} is {first.Layout.Format}, so only one is constrained",
                "Give files of one kind");
        }
    }

    private int[] ChooseCoordinates()
    {
        int[] columns = ColumnChoice.Choose(Points, _scoreFiles.Table, _options);
        _match = new ColumnMatch(Points, columns);
        ColumnRoles roles = Points.Layout.Roles;
        HashSet<int> used = [.. columns, .. Points.Layout.NegatedScores ?? [], roles.WeightCountsRepeats ? roles.Weight : -1];
        for (int column = 0; column < Points.Source.Width; column++)
        {
            if (!used.Contains(column))
            {
                string name = Points.Source.Names?[column] is { Length: > 0 } heading ? heading : $"no. {column + 1}";
                bool isSamplers = Array.BinarySearch(Points.Layout.Parameters, column) < 0 && !Points.Source.LabelColumns.Contains(column);
                (isSamplers ? _ledger.IgnoredStatistics : _ledger.IgnoredColumns).Add(name);
            }
        }

        return columns;
    }

    private void PrepareScores(int[] pointColumns)
    {
        Table? scores = _scoreFiles.Table ?? (Points.Layout.NegatedScores is null ? null : Points);
        if (scores is null && (_options.RequireScores || HasScores))
        {
            string diagnostic = Points.Layout.Run.IsPresent ? ", or give the run's diagnostic files in place of its output" : "";
            throw Problem.In(
                Points.Source.Path, $"it holds draws but no scores (gradients of log p)", $"Add --scores or --model{diagnostic}");
        }

        if (scores is null || (_file > 0 && !HasScores))
        {
            return;
        }

        _scores = new ScoreColumns(scores, scores == Points ? pointColumns : _match!.InScores(scores, _ledger), scores == Points);
        if (_file == 0)
        {
            string files = _options.ScoreFiles.Count > 1 ? Problem.Count(_options.ScoreFiles.Count, "file") : scores.Source.Path;
            string origin = _options.ModelCoordinates.Count > 0 ? "the model" : scores == Points ? "the negated g_ columns" : files;
            _ledger.Sources.Add($"scores from {origin}");
        }

        if ((_options.Space ?? Points.Layout.Space) == ParameterSpace.Constrained && scores.Layout.NegatedScores is null)
        {
            _ledger.Warn(Concern.ScoresOnOtherScale.With([]));
        }
    }

    private void PrepareLogDensities()
    {
        bool isNew = _logDensityFiles.Open(_file, Points, _options);
        string? name = _options.LogDensityColumn;
        _logDensities = _logDensityFiles.Table is not Table own ? LogDensityColumn.Beside(Points, _scoreFiles.Table, name)
            : isNew ? LogDensityColumn.InOwnFile(own, name)
            : _logDensities;
        if (_file == 0)
        {
            _ledger.Sources.Add(_logDensities!.Description);
        }
    }
}
