namespace SteinPi.Cli.Input;

/// <summary>Evenly spaced rows of a stream of unknown length. When it is full, it drops every other row and doubles its stride.</summary>
internal sealed class Subsample
{
    private const int MostNumbers = 1 << 19;

    private readonly List<double> _values = [];
    private long _seen;

    public long Stride { get; private set; } = 1;

    public double[] ToArray() => [.. _values];

    public void Add(ReadOnlySpan<double> rows, int width)
    {
        for (; !rows.IsEmpty; rows = rows[width..], _seen++)
        {
            if (_seen % Stride == 0)
            {
                _values.AddRange(rows[..width]);
            }

            if (_values.Count > Math.Max(MostNumbers, 2 * width))
            {
                double[] kept = [.. _values.Where((_, index) => index / width % 2 == 0)];
                _values.Clear();
                _values.AddRange(kept);
                Stride *= 2;
            }
        }
    }
}
