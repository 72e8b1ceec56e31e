using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>The columns of a table that hold the scores, with their sign.</summary>
internal sealed class ScoreColumns
{
    // Stan prints six digits unless told otherwise.
    private const double PrintingTolerance = 2e-5;

    private readonly Table _table;
    private readonly int[] _slots;
    private readonly int[]? _positionSlots;
    private readonly double _sign = 1;

    /// <param name="table">The table of scores.</param>
    /// <param name="columns">Each coordinate's column. In a diagnostic file, that of its position.</param>
    /// <param name="holdsDraws">Whether the draws come from this very table.</param>
    public ScoreColumns(Table table, int[] columns, bool holdsDraws)
    {
        _table = table;
        if (table.Layout.NegatedScores is int[] negated)
        {
            _sign = -1;
            _positionSlots = holdsDraws ? null : table.Select(columns);
            columns = Array.ConvertAll(columns, column => negated[Array.BinarySearch(table.Layout.Parameters, column)]);
        }

        _slots = table.Select(columns);
    }

    /// <summary>Copies the scores of a row of the current block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(int row, Span<double> score) => _table.CopyFinite(row, _slots, _sign, score);

    /// <summary>A diagnostic file gives the positions of its gradients, so a wrong pairing is certain to be seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckPosition(int row, Table points, int[] pointSlots)
    {
        for (int j = 0; j < _positionSlots?.Length; j++)
        {
            double position = _table.Finite(row, _positionSlots[j]), point = points.Finite(row, pointSlots[j]);
            if (Math.Abs(position - point) > PrintingTolerance * Math.Abs(position))
            {
                throw Misplaced(points.Describe(row, pointSlots[j]), point, row, position);
            }
        }
    }

    private InvalidDataException Misplaced(string place, double point, int row, double position) => Problem.In(
        place,
        $"the draw is {point}, but the gradient in {_table.Source.Describe(_table.Place(row))} is at the unconstrained value {position}",
        "Give the diagnostic files alone as the draws, and the output files with --constrained");
}
