using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>Evenly spaced draws, each with its score or log p after it, in bounded memory.</summary>
internal sealed class RowSample(int dimension)
{
    private readonly int _capacity = 2 * Math.Clamp((1 << 17) / dimension, 64, 2048);
    private readonly List<double[]> _rows = [];
    private long _stride = 1;
    private long _seen;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> rest)
    {
        if ((_seen++ & (_stride - 1)) == 0)
        {
            Keep([.. point, .. rest]);
        }
    }

    /// <summary>All the rows, with each chain's together.</summary>
    public double[][] ByChain(Ledger ledger) =>
        [.. _rows.Index().OrderBy(row => ledger.Locate(row.Index * _stride).Chain).Select(row => row.Item)];

    /// <summary>The rows of the later half of each chain, since the earlier may be burn-in.</summary>
    public double[][] LaterHalves(Ledger ledger) => [.. _rows.Where((_, i) => ledger.IsInLaterHalf(i * _stride))];

    private void Keep(double[] row)
    {
        _rows.Add(row);
        if (_rows.Count == _capacity)
        {
            for (int i = 0; i < _capacity / 2; i++)
            {
                _rows[i] = _rows[2 * i];
            }

            _rows.RemoveRange(_capacity / 2, _capacity / 2);
            _stride *= 2;
        }
    }
}
