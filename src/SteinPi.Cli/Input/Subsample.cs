using SteinPi.Estimation;

namespace SteinPi.Cli.Input;

/// <summary>As many evenly spaced rows of a stream as a report plots.</summary>
internal sealed class Subsample
{
    private const int MostNumbers = 1 << 19;

    private EvenSample? _sample;

    public long Stride => _sample?.Stride ?? 1;

    public double[] ToArray() => _sample?.Rows.Draws.Points.ToArray() ?? [];

    public void Add(ReadOnlySpan<double> rows, int width)
    {
        if (!rows.IsEmpty)
        {
            _sample ??= new(width, width: 0, capacity: Math.Max(MostNumbers / width, 2));
            _sample.Add(new DrawsView(rows, default, width));
        }
    }
}
