using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// As many rows as have features that fit in the cache. Features are computed a column at a time, in whole vectors, so the rows are
/// padded with copies of the last that have no weight.
/// </summary>
internal readonly struct Chunk
{
    public const int Grain = 16;

    public Chunk(Arena arena, ReadOnlySpan<int> rows, ReadOnlySpan<double> weights)
    {
        int padded = (rows.Length + Grain - 1) & -Grain;
        (Rows, Weights, Count) = (arena.Take<int>(padded), arena.Take<double>(padded), rows.Length);
        rows.CopyTo(Rows);
        weights.CopyTo(Weights);
        Rows.Span[Count..].Fill(rows[^1]);
        Weights.Span[Count..].Clear();
    }

    public Block<int> Rows { get; }

    public Block<double> Weights { get; }

    /// <summary>The rows before the padding.</summary>
    public int Count { get; }

    /// <summary>The rows in a chunk of so many columns: enough for a matrix product to run at full speed.</summary>
    public static int LengthFor(int columns) => Math.Clamp(80_000 / columns / 96, 1, 4) * 96;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Lanes(Span<double> column) => MemoryMarshal.Cast<double, Vector<double>>(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Lanes(Matrix<double> columns, int column) => Lanes(columns.Column(column));

    public Matrix<double> Take(Arena arena, int columns) => Matrix<double>.Take(arena, Rows.Length, columns);

    /// <summary>Multiplies each row by the root of its weight, so that plain products of columns are weighted ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Arena arena, Matrix<double> columns)
    {
        Span<Vector<double>> weights = Lanes(Weights), roots = Lanes(arena.Take<double>(Weights.Length));
        for (int i = 0; i < roots.Length; i++)
        {
            roots[i] = Vector.SquareRoot(weights[i]);
        }

        for (int j = 0; j < columns.Columns; j++)
        {
            Span<Vector<double>> column = Lanes(columns, j);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] *= roots[i];
            }
        }
    }
}
