using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Candidates in tiles for the <see cref="ShapeKernel"/>. A tile has a row of lanes for each of u, then z, then ‖z‖².</summary>
internal readonly unsafe struct ShapePoints
{
    /// <summary>The widest vector's.</summary>
    public const int Lanes = 8;

    private const int PointsInBatch = 1024;

    private readonly Block<double> _tiles;

    /// <param name="context">Its arena holds the result.</param>
    /// <param name="draws">The points.</param>
    /// <param name="rows">Which to pack.</param>
    /// <param name="standardization">The map to u and z.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ShapePoints(Context context, DrawsView draws, ReadOnlySpan<int> rows, in Standardization standardization)
    {
        int d = Dimension = draws.Dimension;
        Count = rows.Length;
        _tiles = context.Arena.TakeZeroed<double>((long)PaddedCount * Fields);
        MeanSquaredDots = context.Arena.Take<double>(Count);
        using Arena.Scope scope = context.Arena.Open();
        var room = Matrix<double>.Take(context.Arena, d, Math.Min(PointsInBatch, Count));
        for (int first = 0; first < Count; first += PointsInBatch)
        {
            Matrix<double> batch = room.Slice(0, 0, d, Math.Min(PointsInBatch, Count - first));
            for (int i = 0; i < batch.Columns; i++)
            {
                for (int k = 0; k < d; k++)
                {
                    this[first + i, k] = batch[k, i] = standardization.Apply(draws.Point(rows[first + i])[k], k);
                }
            }

            Dense.SolveLower(context, standardization.Factor, batch);
            for (int i = 0; i < batch.Columns; i++)
            {
                this[first + i, 2 * d] = Vectors.Dot(batch.Column(i), batch.Column(i));
                for (int k = 0; k < d; k++)
                {
                    this[first + i, d + k] = batch[k, i];
                }
            }

            // But for the ridge, z would have the covariance I.
            Dense.SolveLowerTransposed(context, standardization.Factor, batch);
            for (int i = 0; i < batch.Columns; i++)
            {
                double shortfall = Standardization.Ridge * Vectors.Dot(batch.Column(i), batch.Column(i));
                MeanSquaredDots[first + i] = this[first + i, 2 * d] - shortfall;
            }
        }
    }

    public int Count { get; }

    public int Dimension { get; }

    /// <summary>For each candidate, the mean of (z·z′)² over the weighted states z′.</summary>
    public Block<double> MeanSquaredDots { get; }

    /// <summary>The count in whole tiles. The padding lies at the origin.</summary>
    public int PaddedCount => Dense.Pieces(Count, Lanes) * Lanes;

    private int Fields => 2 * Dimension + 1;

    public ref double this[int index, int field]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _tiles[(index / Lanes * Fields + field) * Lanes + index % Lanes];
    }

    /// <summary>A point's first field. The others follow at intervals of <see cref="Lanes"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Address(int index) => _tiles.Pointer + (nuint)((uint)index / Lanes) * (uint)Fields * Lanes + (uint)index % Lanes;
}
