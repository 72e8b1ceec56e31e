using System.Numerics;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>Evenly spaced draws of a window, a coordinate at a time. Their number is a multiple of the vector width.</summary>
internal readonly struct Columns
{
    private readonly Block<double> _points, _scores, _score;

    public Columns(Arena arena, DrawsView window, int mostDraws)
    {
        (Count, Dimension) = (Math.Min(window.Count, mostDraws) & -Vector<double>.Count, window.Dimension);
        (_points, _scores) = (arena.Take<double>((long)Count * Dimension), arena.Take<double>((long)Count * Dimension));
        (LogDensities, _score) = (arena.Take<double>(Count), arena.Take<double>(Dimension));
        for (int t = 0; t < Count; t++)
        {
            Write(t, window.Point(RowOf(t, window)), _points);
        }
    }

    public int Count { get; }

    public int Dimension { get; }

    public Block<double> LogDensities { get; }

    public int RowOf(int t, DrawsView window) => (int)((long)t * window.Count / Count);

    public Span<double> Points(int k) => _points.Row(k, Count);

    public Span<double> Scores(int k) => _scores.Row(k, Count);

    public void SetScore(int t, ReadOnlySpan<double> score) => Write(t, score, _scores);

    /// <summary>Sets the scores and the log densities to those in a decentering's coordinates.</summary>
    public void PullBack(DrawsView window, in Decentering decentering)
    {
        for (int t = 0; t < Count; t++)
        {
            int row = RowOf(t, window);
            window.Score(row).CopyTo(_score);
            LogDensities[t] = window.LogDensities[row] + decentering.PullBack(window.Point(row), _score);
            SetScore(t, _score);
        }
    }

    private void Write(int t, ReadOnlySpan<double> row, Span<double> columns)
    {
        for (int k = 0; k < row.Length; k++)
        {
            columns[k * Count + t] = row[k];
        }
    }
}
