using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>A row-major matrix of the caller's, which stays pinned while tasks on other threads read it.</summary>
internal readonly unsafe struct Table(double* pinned, int length, int width)
{
    private readonly Block<double> _values = new(pinned, length);

    public int Width => width;

    public bool IsEmpty => length == 0;

    public double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _values[row * width + column];
    }

    public ReadOnlySpan<double> Row(int row) => _values.Row(row, width);

    public Column Column(int index) => new(this, index);
}

/// <summary>One column of a <see cref="Estimation.Table"/>.</summary>
internal readonly record struct Column(Table Table, int Index)
{
    public double this[int row] => Table[row, Index];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(ReadOnlySpan<int> rows, Span<double> values, Scaling scaling)
    {
        (Table table, int index, double inverse) = (Table, Index, 1 / scaling.Scale);
        for (int i = 0; i < rows.Length; i++)
        {
            values[i] = (table[rows[i], index] - scaling.Center) * inverse;
        }
    }
}
