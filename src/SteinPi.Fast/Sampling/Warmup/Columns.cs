using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>Evenly spaced draws of a window, a coordinate at a time. Their number is a multiple of the vector width.</summary>
internal readonly struct Columns
{
    private const int MostRows = 1024;

    private readonly Block<double> _deviations, _scores;

    public Columns(Arena arena, DrawsView window)
    {
        (Count, Dimension) = (Math.Min(window.Count, MostRows) & -Vector<double>.Count, window.Dimension);
        (_deviations, _scores) = (Transpose(arena, window.Points, Dimension), Transpose(arena, window.Scores, Dimension));
        (LogDensities, Means) = (Transpose(arena, window.LogDensities, 1), arena.Take<double>(Dimension));
        for (int k = 0; k < Dimension; k++)
        {
            Means[k] = Series.Center(Deviations(k));
        }
    }

    public int Count { get; }

    public int Dimension { get; }

    public Block<double> LogDensities { get; }

    public Block<double> Means { get; }

    /// <summary>A coordinate, less its mean.</summary>
    public Span<double> Deviations(int k) => _deviations.Row(k, Count);

    public Span<double> Scores(int k) => _scores.Row(k, Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Block<double> Transpose(Arena arena, ReadOnlySpan<double> rows, int width)
    {
        Block<double> columns = arena.Take<double>((long)Count * width);
        for (int t = 0; t < Count; t++)
        {
            ReadOnlySpan<double> row = rows.Slice((int)((long)t * (rows.Length / width) / Count) * width, width);
            for (int k = 0; k < width; k++)
            {
                columns[k * Count + t] = row[k];
            }
        }

        return columns;
    }
}
