using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Targets;

/// <summary>
/// Evaluates a target at many points, in batches. A point that repeats the one before, as after a rejection, costs nothing.
/// </summary>
internal readonly unsafe ref struct Scoring : IJob
{
    private const int RowsInTask = 128;

    private readonly Context _context;
    private readonly Target _target;
    private readonly ReadOnlySpan<double> _points;
    private readonly Span<double> _rows, _logDensities;
    private readonly Block<double> _scratch;
    private readonly int _d, _count, _width, _size;
    private readonly bool _isKept;

    private Scoring(Context context, Target target, ReadOnlySpan<double> points, Span<double> rows, Span<double> logDensities, bool isKept)
    {
        (_context, _d, _isKept) = (context, target.Dimension, isKept);
        (_count, _target) = (points.Length / _d, points.Length > 4 * _d ? target.Prepare(context, points[.._d]) : target);
        (_width, _size) = (rows.Length / Math.Max(_count, 1), _target.BatchSize(_count, threads: 1));
        _scratch = context.Arena.Take<double>((long)context.Team.Threads * SeatLength);
        _points = points;
        _rows = rows;
        _logDensities = logDensities;
    }

    private int SeatLength => Simd.Pad(_size * (_d + _width + 1)) + (2 * Simd.MostLanes);

    public static void Run(Context context, Target target, DrawsView draws, Span<double> scores, Span<double> logDensities) =>
        Run(context, target, draws.Points, scores, logDensities);

    /// <summary>Fills in log p and a row of scores for each row of points.</summary>
    public static void Run(Context context, Target target, ReadOnlySpan<double> points, Span<double> scores, Span<double> logDensities)
    {
        using Arena.Scope scope = context.Arena.Open();
        new Scoring(context, target, points, scores, logDensities, isKept: false).Start();
    }

    /// <summary>Fills in a row of the values that users read, or of the kept quantities, for each row of points.</summary>
    public static void Constrain(Context context, Target target, ReadOnlySpan<double> points, Span<double> values, bool isKept = false)
    {
        using Arena.Scope scope = context.Arena.Open();
        new Scoring(context, target, points, values, logDensities: [], isKept).Start();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int task, int seat)
    {
        int first = task * RowsInTask, end = Math.Min(first + RowsInTask, _count);
        double* points = _scratch.Pointer + ((long)seat * SeatLength), rows = points + (_size * _d), logDensities = rows + (_size * _width);
        Span<int> starts = stackalloc int[_size + 1];
        for (int row = first; row < end && !_context.Team.HasFailed;)
        {
            _context.ThrowIfCancelled();
            int count = 0;
            for (; row < end; row++)
            {
                if (count == 0 || !Point(row).SequenceEqual(Point(row - 1)))
                {
                    if (count == _size)
                    {
                        break;
                    }

                    Point(row).CopyTo(new(points + (count * _d), _d));
                    starts[count++] = row;
                }
            }

            starts[count] = row;
            Evaluate(count, points, rows, logDensities);
            for (int i = 0; i < count; i++)
            {
                for (int copy = starts[i]; copy < starts[i + 1]; copy++)
                {
                    new Span<double>(rows + (i * _width), _width).CopyTo(_rows[(copy * _width)..]);
                }

                (_logDensities.IsEmpty ? [] : _logDensities[starts[i]..starts[i + 1]]).Fill(logDensities[i]);
            }
        }

        if (seat == 0 && !_logDensities.IsEmpty)
        {
            _context.Report("scores", (double)first * _context.Team.Threads / _count);
        }
    }

    private void Start() => _context.Team.For((_count + RowsInTask - 1) / RowsInTask, this);

    private ReadOnlySpan<double> Point(int row) => _points.Slice(row * _d, _d);

    private void Evaluate(int count, double* points, double* rows, double* logDensities)
    {
        if (_logDensities.IsEmpty)
        {
            _target.Constrain(count, new(points, count * _d), new(rows, count * _width), _isKept);
        }
        else if (_size == 1)
        {
            *logDensities = _target.LogDensity(new(points, _d), new(rows, _d));
        }
        else
        {
            _target.LogDensities(count, Batch.Rows(points, _d), logDensities, Batch.Rows(rows, _d));
        }
    }
}
