using System.Runtime.CompilerServices;
using SteinPi.IO.Internals;

namespace SteinPi.IO;

/// <summary>Reads files of draws once, a batch at a time. Formats and errors are those of <see cref="DrawsFile"/>.</summary>
public sealed class DrawsReader : IDisposable
{
    private readonly Ledger _ledger;
    private readonly Inputs _inputs;
    private readonly RowSample? _scoreSample;
    private readonly RowSample? _logDensitySample;
    private readonly ReadOptions _options;
    private int _rowsInBlock;
    private int _row;
    private int _repeatsLeft;
    private bool _ended;
    private bool _disposed;

    /// <summary>Opens the first file and reads its header.</summary>
    /// <param name="paths">The files of draws, in order. <c>-</c> is standard input.</param>
    /// <param name="options">What to read.</param>
    public DrawsReader(IReadOnlyList<string> paths, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        _options = options ??= new();
        _ledger = new Ledger(options.Skip);
        _inputs = new Inputs(paths, options, _ledger);
        Info = new DrawsInfo(_inputs.Names, _ledger)
        {
            HasNames = _inputs.Points.Source.Names is not null,
            HasScores = _inputs.HasScores,
            HasLogDensities = options.WantsLogDensities,
            HasWeights = _inputs.HasWeights,
            Space = _inputs.Points.Layout.Space,
        };
        _scoreSample = Info.HasScores && options.RequiresFinite ? new(Info.Dimension) : null;

        // A model brings its own log p.
        _logDensitySample = Info.HasLogDensities && options.ModelCoordinates.Count == 0 ? new(Info.Dimension) : null;
    }

    /// <summary>Names, origins, and an account of the reading so far.</summary>
    public DrawsInfo Info { get; }

    /// <summary>A guess at the number of draws from the files' sizes, or 0.</summary>
    internal long ExpectedCount => _inputs.ExpectedRows();

    /// <summary>Fills the spans with the next draws, row by row, as many as all of them have room for.</summary>
    /// <param name="points">Room for a batch of points.</param>
    /// <param name="scores">Room for their scores, if the draws have any.</param>
    /// <param name="logDensities">Room for log p at each point, if it was asked for.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <returns>The number of draws read. Only the last batch is short, and 0 follows it.</returns>
    public int Read(
        Span<double> points, Span<double> scores, Span<double> logDensities = default, CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        int capacity = (Info.HasScores ? Math.Min(points.Length, scores.Length) : points.Length) / Info.Dimension;
        capacity = Info.HasLogDensities ? Math.Min(capacity, logDensities.Length) : capacity;
        if (capacity == 0)
        {
            throw new ArgumentException("There must be room for at least one draw, and for its score and log p if those are read.");
        }

        int filled = 0;
        while (filled < capacity && !_ended)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (_row == _rowsInBlock)
            {
                (_row, _rowsInBlock) = (0, _inputs.Read(capacity - filled));
            }

            if (_rowsInBlock > 0)
            {
                filled = Keep(filled, capacity, points, scores, logDensities);
            }
            else if (!_inputs.OpenNext())
            {
                End();
            }
        }

        return filled;
    }

    /// <summary>Closes the files.</summary>
    public void Dispose()
    {
        _disposed = true;
        _inputs.Dispose();
    }

    /// <summary>Copies out the block's draws while there is room, and returns the new length of the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Keep(int filled, int capacity, Span<double> points, Span<double> scores, Span<double> logDensities)
    {
        int dimension = Info.Dimension;
        (Table table, RowMarks marks) = (_inputs.Points, _inputs.Marks);
        while (_row < _rowsInBlock && filled < capacity)
        {
            int row = _row;
            bool isNew = _repeatsLeft == 0;
            if (isNew && !_ledger.Admit(marks.ChainLabel(row)))
            {
                _row++;
                continue;
            }

            Span<double> point = points.Slice(filled * dimension, dimension);
            _inputs.CopyPoint(row, point);
            if (isNew)
            {
                Observe(marks, row, point);
            }

            if (Info.HasScores)
            {
                Span<double> score = scores.Slice(filled * dimension, dimension);
                _inputs.CopyScore(row, score);
                _scoreSample?.Add(point, score);
            }

            if (Info.HasLogDensities)
            {
                logDensities[filled] = _inputs.LogDensity(row);
                _logDensitySample?.Add(point, logDensities.Slice(filled, 1));
            }

            _ledger.AddDraw(table.Place(row));
            _row += --_repeatsLeft == 0 ? 1 : 0;
            filled++;
        }

        return filled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Observe(RowMarks marks, int row, ReadOnlySpan<double> point)
    {
        _repeatsLeft = marks.Repeats(row);
        _ledger.Divergences += marks.Diverged(row) ? 1 : 0;
        marks.Record(row, _ledger);
        if (_ledger.WantsLandmark)
        {
            double[] values = point[..Math.Min(point.Length, Landmark.MostValues)].ToArray();
            _ledger.Landmarks.Add(new(_ledger.Count, marks.SamplersLogDensity(row), values));
        }
    }

    private void End()
    {
        _ended = true;
        _ledger.Close();
        if (_scoreSample is not null && ScoreCheck.Judge(_scoreSample, Info) is SteinWarning doubt)
        {
            _ledger.Warn(doubt);
        }

        if (_logDensitySample is not null)
        {
            LogDensityCheck.Judge(_logDensitySample, Info, _options, _inputs.HasSamplersLogDensities);
        }
    }
}
