using System.Runtime.InteropServices;

namespace SteinPi.Estimation;

/// <summary>Copies of draws, with their scores if they have any and with a fixed number of further values.</summary>
internal sealed class DrawStore(int dimension, int width)
{
    private readonly List<double> _points = [], _scores = [], _values = [];

    public int Count => _points.Count / dimension;

    public DrawsView Draws => new(CollectionsMarshal.AsSpan(_points), CollectionsMarshal.AsSpan(_scores), dimension);

    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(_values);

    public void Add(DrawsView draws, ReadOnlySpan<double> values, int first, int count)
    {
        _points.AddRange(draws.Points.Slice(first * dimension, count * dimension));
        _scores.AddRange(draws.Scores.IsEmpty ? [] : draws.Scores.Slice(first * dimension, count * dimension));
        _values.AddRange(values.Slice(first * width, count * width));
    }

    public void RemoveFirst(int count)
    {
        _scores.RemoveRange(0, _scores.Count == 0 ? 0 : count * dimension);
        _points.RemoveRange(0, count * dimension);
        _values.RemoveRange(0, count * width);
    }

    /// <summary>Keeps every other row, from the first.</summary>
    public void Halve()
    {
        int count = Count;
        foreach (List<double> rows in (ReadOnlySpan<List<double>>)[_points, _scores, _values])
        {
            Span<double> all = CollectionsMarshal.AsSpan(rows);
            int length = count == 0 ? 0 : all.Length / count, kept = 0;
            for (int row = 0; row < count; row += 2)
            {
                all.Slice(row * length, length).CopyTo(all[(kept++ * length)..]);
            }

            CollectionsMarshal.SetCount(rows, kept * length);
        }
    }
}
