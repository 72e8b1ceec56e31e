using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>The weighted distribution of one quantity over some rows, in order.</summary>
internal readonly struct Ranking
{
    private readonly Block<double> _values, _below;
    private readonly double _unit;

    /// <param name="context">Holds the result.</param>
    /// <param name="values">One for each row. None may be NaN.</param>
    /// <param name="batches">The rows' weights.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Ranking(Context context, Block<double> values, in Batches batches)
    {
        (_values, _unit) = (values, 1.0 / batches.Steps);
        (Order, _below) = (context.Arena.Take<int>(values.Length), context.Arena.Take<double>(values.Length + 1));
        RadixSort.Order(context, values, Order);
        Span<double> weights = batches.Weights, below = _below;
        below[0] = 0;
        for (int rank = 0; rank < values.Length; rank++)
        {
            below[rank + 1] = below[rank] + weights[Order[rank]];
        }
    }

    /// <summary>The positions of the values, from least to greatest.</summary>
    public Block<int> Order { get; }

    public int Count => Order.Length;

    public double this[int rank] => _values[Order[rank]];

    /// <summary>The weight of the rows up to and including one.</summary>
    public double MassThrough(int rank) => _below[rank + 1];

    /// <summary>
    /// A draw stands at the middle of its weight, and the quantile function is linear in between. A row that stands for several
    /// draws keeps the whole stretch between the first of them and the last.
    /// </summary>
    public double Quantile(double probability)
    {
        int found = _below.Span[1..].BinarySearch(probability), rank = Math.Min(found < 0 ? ~found : found, Count - 1);
        rank -= probability < _below[rank] + Margin(rank) ? 1 : 0;
        if (rank < 0 || rank == Count - 1)
        {
            return this[Math.Max(rank, 0)];
        }

        double part = (probability - _below[rank + 1] + Margin(rank)) / (Margin(rank) + Margin(rank + 1));
        return !(part > 0) || this[rank] == this[rank + 1] ? this[rank] : double.Lerp(this[rank], this[rank + 1], Math.Min(part, 1));
    }

    /// <summary>Turns the error of a mass into that of a quantile, by the slope over twice the width on either side.</summary>
    public double Error(double probability, double error, double width)
    {
        (double low, double high) = (Math.Max(0, probability - 2 * width), Math.Min(1, probability + 2 * width));
        return Quantile(high) == Quantile(low) && _unit < 1 ? 0 : error * (Quantile(high) - Quantile(low)) / (high - low);
    }

    private double Margin(int rank) => Math.Min(_below[rank + 1] - _below[rank], _unit) / 2;
}
