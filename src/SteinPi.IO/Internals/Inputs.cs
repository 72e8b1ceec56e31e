using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>The current file of draws with its scores and log densities, wherever those are kept.</summary>
internal sealed class Inputs : IDisposable
{
    // Stan prints six digits unless told otherwise.
    private const double PrintingTolerance = 2e-5;

    private readonly IReadOnlyList<string> _paths;
    private readonly ReadOptions _options;
    private readonly Ledger _ledger;
    private readonly bool _requireFinite;
    private readonly Partner _scoreFiles;
    private readonly Partner _logDensityFiles;
    private ColumnMatch? _match;
    private int _file;
    private int[] _pointSlots = [];
    private int _chainSlot;
    private Table? _scores;
    private int[] _scoreSlots = [];
    private int[]? _positionSlots;
    private Table? _logDensities;
    private int _logDensitySlot;

    public Inputs(IReadOnlyList<string> paths, ReadOptions options, Ledger ledger, bool requireFinite)
    {
        CheckPaths(paths, options);
        (_paths, _options, _ledger, _requireFinite) = (paths, options, ledger, requireFinite);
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

    public string[] Names => _match!.Names;

    public bool HasScores => _scores is not null;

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
        return rows;
    }

    /// <summary>Closes the current file and opens the next, if there is one.</summary>
    public bool OpenNext()
    {
        bool isLast = _file == _paths.Count - 1;
        if (Points.CheckEnd() is string warning)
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
    public long ChainLabel(int row) =>
        _chainSlot >= 0 ? BitConverter.DoubleToInt64Bits(Points.Finite(row, _chainSlot))
        : Points.Source.ChainLength > 0 ? (Points.Place(row) - 1) / Points.Source.ChainLength
        : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyPoint(int row, Span<double> point)
    {
        ReadOnlySpan<double> cells = Points.Row(row);
        for (int j = 0; j < point.Length; j++)
        {
            double value = cells[_pointSlots[j]];
            point[j] = double.IsFinite(value) || !_requireFinite ? value : Points.Finite(row, _pointSlots[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyScore(int row, ReadOnlySpan<double> point, Span<double> score)
    {
        Table scores = _scores!;
        double sign = scores.Layout.NegatedScores is null ? 1 : -1;
        for (int j = 0; j < score.Length; j++)
        {
            score[j] = sign * scores.Finite(row, _scoreSlots[j]);
        }

        if (_positionSlots is not null)
        {
            CheckPosition(row, point, scores, _positionSlots);
        }
    }

    public double LogDensity(int row) => _logDensities!.Finite(row, _logDensitySlot);

    public void Dispose()
    {
        _scoreFiles.Dispose();
        _logDensityFiles.Dispose();
        Points.Dispose();
    }

    private static void CheckPaths(IReadOnlyList<string> paths, ReadOptions options)
    {
        if (paths.Count == 0)
        {
            throw new ArgumentException("Give at least one file of draws.");
        }

        foreach ((IReadOnlyList<string> files, string kind) in new[] { (options.ScoreFiles, "scores"), (options.LogDensityFiles, "log p") })
        {
            if (files.Count > 1 && files.Count != paths.Count)
            {
                throw new ArgumentException(
                    $"There are {files.Count} files of {kind} for {Problem.Count(paths.Count, "file")} of draws. Give one for each, or one for all.");
            }
        }

        if (paths.Concat(options.ScoreFiles).Concat(options.LogDensityFiles).Count(path => path == Paths.StandardInput) > 1)
        {
            throw new ArgumentException("Standard input (-) can be given only once.");
        }
    }

    /// <summary>Selects the columns of a newly opened file of draws, and of its partners.</summary>
    private void Prepare()
    {
        CheckKind();
        bool hasNewScores = _scoreFiles.Open(_file, Points, _options);
        int[] columns = _match?.InDraws(Points) ?? ChooseCoordinates();
        _pointSlots = Points.Select(columns);
        _chainSlot = Points.Layout.Chain >= 0 && !Points.Source.IsText(Points.Layout.Chain) ? Points.Select(Points.Layout.Chain)[0] : -1;
        _ledger.BeginFile(_paths[_file], Points);
        if (hasNewScores || _scoreFiles.Table is null)
        {
            PrepareScores(columns);
        }

        if (_options.WantsLogDensities)
        {
            PrepareLogDensities();
        }

        foreach (string doubt in Points.Source.Doubts.Concat(_scoreFiles.Table?.Source.Doubts ?? []))
        {
            _ledger.Warn(doubt);
        }
    }

    private void CheckKind()
    {
        if (Points.Layout.IsLogProb)
        {
            throw Problem.In(Points.Source.Path, $"this log_prob output has gradients but no draws. Give it with --scores");
        }

        if (_file > 0 && _ledger.Files[0] is var first
            && (first.Layout.Space == ParameterSpace.Constrained) != (Points.Layout.Space == ParameterSpace.Constrained))
        {
            throw Problem.In(
                Points.Source.Path,
                $"this is {Points.Layout.Format} and {first.Name} is {first.Layout.Format}, so only one is constrained. Give files of one kind");
        }
    }

    private int[] ChooseCoordinates()
    {
        int[] columns = ColumnChoice.Choose(Points, _scoreFiles.Table, _options);
        _match = new ColumnMatch(Points, columns);
        if (columns.Length < Points.Source.Width)
        {
            _ledger.Ignore(Enumerable.Range(0, Points.Source.Width).Except(columns).Except(Points.Layout.NegatedScores ?? [])
                .Select(column => Points.Source.Names?[column] is { Length: > 0 } name ? name : $"column {column + 1}"));
        }

        return columns;
    }

    private void PrepareScores(int[] pointColumns)
    {
        Table? scores = _scoreFiles.Table ?? (Points.Layout.NegatedScores is null ? null : Points);
        if (scores is null && (_options.RequireScores || HasScores))
        {
            string diagnostic = Points.Layout.Run.IsPresent ? ", or give the run's diagnostic files in place of its output" : "";
            throw Problem.In(Points.Source.Path, $"it holds draws but no scores (gradients of log p). Add --scores or --model{diagnostic}");
        }

        if (scores is null || (_file > 0 && !HasScores))
        {
            return;
        }

        int[] columns = scores == Points ? pointColumns : _match!.InScores(scores, _ledger);
        int[]? negated = scores.Layout.NegatedScores;
        _scores = scores;
        _positionSlots = negated is not null && scores != Points ? scores.Select(columns) : null;
        _scoreSlots = scores.Select(negated is null ? columns : Array.ConvertAll(columns, column => negated[Array.BinarySearch(scores.Layout.Parameters, column)]));
        _ledger.ScoresFrom ??= scores == Points ? "scores from the negated g_ columns"
            : $"scores from {(_options.ScoreFiles.Count > 1 ? Problem.Count(_options.ScoreFiles.Count, "file") : scores.Source.Path)}";
        if (Points.Layout.Space == ParameterSpace.Constrained && negated is null)
        {
            _ledger.Warn("The draws are constrained values, and a sampler's gradients are unconstrained: the two agree only if no "
                + "parameter has bounds. Otherwise give Stan's diagnostic files, or --model.");
        }
    }

    private void PrepareLogDensities()
    {
        if (!_logDensityFiles.Open(_file, Points, _options) && _logDensityFiles.Table is not null)
        {
            return;
        }

        Table? own = _logDensityFiles.Table;
        foreach (Table? table in own is null ? new[] { Points, _scoreFiles.Table } : [own])
        {
            if (table is not null && FindLogDensity(table, isDedicated: table == own) is >= 0 and int column)
            {
                (_logDensities, _logDensitySlot) = (table, table.Select(column)[0]);
                return;
            }
        }

        string wanted = Problem.Quote(_options.LogDensityColumn ?? "lp__");
        throw Problem.In((own ?? Points).Source.Path, $"log p is needed, and there is no column {wanted}. Give it with --log-density");
    }

    private int FindLogDensity(Table table, bool isDedicated)
    {
        string[] names = table.Source.Names ?? [];
        string[] wanted = _options.LogDensityColumn is string name ? [name] : ["log_p__", "lp__"];
        int column = wanted.Select(name => Array.IndexOf(names, name)).FirstOrDefault(column => column >= 0, -1);
        return column < 0 && isDedicated && table.Layout.Parameters is [int only] ? only : column;
    }

    /// <summary>A diagnostic file gives the positions of its gradients, so a wrong pairing is certain to be seen.</summary>
    private void CheckPosition(int row, ReadOnlySpan<double> point, Table scores, int[] slots)
    {
        for (int j = 0; j < point.Length; j++)
        {
            double position = scores.Finite(row, slots[j]);
            if (Math.Abs(position - point[j]) > PrintingTolerance * Math.Abs(position))
            {
                const string Remedy = "Give the diagnostic files alone as the draws, and the output files with --constrained";
                throw Problem.In(
                    Points.Describe(row, _pointSlots[j]),
                    $"the draw is {point[j]}, but the gradient in {scores.Source.Describe(scores.Place(row))} is at the unconstrained value {position}. {Remedy}");
            }
        }
    }
}
