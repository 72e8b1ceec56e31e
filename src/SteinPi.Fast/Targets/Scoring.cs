using SteinPi.Numerics;

namespace SteinPi.Targets;

/// <summary>Evaluates a target at many points. A point that repeats the one before, as after a rejection, costs nothing.</summary>
internal ref struct Scoring : IJob
{
    private const int RowsInTask = 64;

    private Context _context;
    private Target _target;
    private DrawsView _draws;
    private Span<double> _scores;
    private Span<double> _logDensities;

    public static void Run(Context context, Target target, DrawsView draws, Span<double> scores, Span<double> logDensities) =>
        context.Team.For(
            (draws.Count + RowsInTask - 1) / RowsInTask,
            new Scoring { _context = context, _target = target, _draws = draws, _scores = scores, _logDensities = logDensities });

    public readonly void Run(int task, int seat)
    {
        int d = _draws.Dimension, first = task * RowsInTask;
        for (int row = first; row < Math.Min(first + RowsInTask, _draws.Count); row++)
        {
            _context.ThrowIfCancelled();
            if (row > first && _draws.Point(row).SequenceEqual(_draws.Point(row - 1)))
            {
                _scores.Slice((row - 1) * d, d).CopyTo(_scores[(row * d)..]);
                _logDensities[row] = _logDensities[row - 1];
            }
            else
            {
                _logDensities[row] = _target.LogDensity(_draws.Point(row), _scores.Slice(row * d, d));
            }
        }

        if (seat == 0)
        {
            _context.Report("scores", (double)first * _context.Team.Threads / _draws.Count);
        }
    }
}
