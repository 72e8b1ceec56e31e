using System.Runtime.CompilerServices;
using SteinPi.IO.Internals;

namespace SteinPi.IO;

/// <summary>Reads files of draws once, a batch at a time. Formats and errors are those of <see cref="DrawsFile"/>.</summary>
public sealed class DrawsReader : IDisposable
{
    private readonly Ledger _ledger;
    private readonly Inputs _inputs;
    private readonly ScoreCheck? _scoreCheck;
    private bool _ended;
    private bool _disposed;

    /// <summary>Opens the first file and reads its header.</summary>
    /// <param name="paths">The files of draws, in order. <c>-</c> is standard input.</param>
    /// <param name="options">What to read.</param>
    public DrawsReader(IReadOnlyList<string> paths, ReadOptions? options = null)
        : this(paths, options ?? new(), requireFinite: true)
    {
    }

    internal DrawsReader(IReadOnlyList<string> paths, ReadOptions options, bool requireFinite)
    {
        ArgumentNullException.ThrowIfNull(paths);
        _ledger = new Ledger(options.Skip);
        _inputs = new Inputs(paths, options, _ledger, requireFinite);
        Info = new DrawsInfo(_inputs.Names, _ledger)
        {
            HasNames = _inputs.Points.Source.Names is not null,
            HasScores = _inputs.HasScores,
            HasLogDensities = options.WantsLogDensities,
            HasWeights = Array.Exists(_inputs.Points.Source.Names ?? [], name => name is ColumnNames.LogWeight or ColumnNames.Weight),
            Space = _inputs.Points.Layout.Space,
        };
        _scoreCheck = Info.HasScores && requireFinite ? new ScoreCheck(Info.Dimension) : null;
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
            int rows = _inputs.Read(capacity - filled);
            if (rows > 0)
            {
                filled = Keep(rows, filled, points, scores, logDensities);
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

    /// <summary>Copies out the rows just read, less those to skip, and returns the new length of the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Keep(int rows, int filled, Span<double> points, Span<double> scores, Span<double> logDensities)
    {
        int dimension = Info.Dimension;
        Table table = _inputs.Points;
        for (int row = 0; row < rows; row++)
        {
            if (!_ledger.Admit(_inputs.ChainLabel(row), table.Place(row)))
            {
                continue;
            }

            Span<double> point = points.Slice(filled * dimension, dimension);
            _inputs.CopyPoint(row, point);
            if (Info.HasScores)
            {
                Span<double> score = scores.Slice(filled * dimension, dimension);
                _inputs.CopyScore(row, score);
                _scoreCheck?.Add(point, score);
            }

            if (Info.HasLogDensities)
            {
                logDensities[filled] = _inputs.LogDensity(row);
            }

            filled++;
        }

        return filled;
    }

    private void End()
    {
        _ended = true;
        _ledger.Close();
        if (_scoreCheck?.Judge(Info) is string doubt)
        {
            _ledger.Warn(doubt);
        }
    }
}
