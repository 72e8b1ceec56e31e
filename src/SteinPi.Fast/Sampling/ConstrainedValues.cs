using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>Maps draws to the values that users read.</summary>
internal ref struct ConstrainedValues : IJob
{
    private const int RowsInTask = 128;

    private Context _context;
    private Target _target;
    private DrawsView _draws;
    private Block<double> _values;

    /// <summary>Fills in a row of values for each draw.</summary>
    public static Block<double> Evaluate(Context context, Target target, DrawsView draws, Block<double> values)
    {
        var job = new ConstrainedValues { _context = context, _target = target, _draws = draws, _values = values };
        context.Team.For((draws.Count + RowsInTask - 1) / RowsInTask, job);
        return values;
    }

    public readonly void Run(int task, int seat)
    {
        int width = _values.Length / _draws.Count, first = task * RowsInTask;
        for (int row = first; row < Math.Min(first + RowsInTask, _draws.Count) && !_context.Team.HasFailed; row++)
        {
            _context.ThrowIfCancelled();
            if (row > first && _draws.Point(row).SequenceEqual(_draws.Point(row - 1)))
            {
                _values.Row(row - 1, width).CopyTo(_values.Row(row, width));
            }
            else
            {
                _target.Constrain(_draws.Point(row), _values.Row(row, width));
            }
        }
    }
}
