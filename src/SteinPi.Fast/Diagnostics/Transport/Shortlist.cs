using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>For each point of one cloud (a row), the few of another (the columns) with the least distance plus surcharge.</summary>
internal readonly unsafe struct Shortlist : IJob
{
    // Four of the widest vectors.
    private const int TileWidth = 32;
    private const int CoordinatesInTask = 1 << 19;

    private readonly Cloud _rows;
    private readonly Block<double> _tiles;
    private readonly Block<Entry> _entries;
    private readonly SimdWidth _width;
    private readonly int _columns;
    private readonly int _rowsInTask;

    public Shortlist(Context context, Cloud rows, Cloud columns, int length)
    {
        int d = rows.Dimension, padded = (columns.Count + TileWidth - 1) & -TileWidth;
        (_rows, _columns, _width, Length) = (rows, columns.Count, context.Width, Math.Min(length, columns.Count));
        _entries = context.Arena.Take<Entry>((long)rows.Count * Length);
        _tiles = context.Arena.TakeZeroed<double>((long)padded * d);
        _rowsInTask = Math.Max(1, CoordinatesInTask / _tiles.Length);
        Surcharges = context.Arena.TakeZeroed<double>(padded);
        for (int column = 0; column < columns.Count; column++)
        {
            for (int axis = 0; axis < d; axis++)
            {
                _tiles[(column & -TileWidth) * d + axis * TileWidth + column % TileWidth] = columns.Point(column)[axis];
            }
        }
    }

    /// <summary>How many columns each row keeps.</summary>
    public int Length { get; }

    /// <summary>What to add to the distance to each column. At first zero.</summary>
    public Block<double> Surcharges { get; }

    /// <summary>One of a row's columns, in no particular order.</summary>
    public int this[int row, int place] => _entries[row * Length + place].Column;

    /// <summary>Looks at every pair.</summary>
    public void Refresh(Team team) => team.For((_rows.Count + _rowsInTask - 1) / _rowsInTask, this);

    public void Run(int task, int seat)
    {
        for (int row = task * _rowsInTask; row < Math.Min((task + 1) * _rowsInTask, _rows.Count); row++)
        {
            var scan = new RowScan(in this, row);
            Simd.Run<RowScan, double>(_width, ref scan);
        }
    }

    private readonly record struct Entry(double Price, int Column);

    /// <summary>Keeps a row's best columns in a heap, the dearest on top. Few beat that one, and only they need a square root.</summary>
    private readonly ref struct RowScan(in Shortlist list, int row) : ISimdLoop<double>
    {
        private readonly ReadOnlySpan<double> _point = list._rows.Point(row);
        private readonly Span<Entry> _heap = list._entries.Row(row, list.Length);
        private readonly double* _tiles = list._tiles.Pointer;
        private readonly double* _surcharges = list.Surcharges.Pointer;
        private readonly int _columns = list._columns;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<V>()
            where V : struct, ISimd<V, double>
        {
            int lanes = V.Count;
            double* squares = stackalloc double[TileWidth];
            _heap.Fill(new(double.PositiveInfinity, 0));
            for (int first = 0; first < _columns; first += 4 * lanes)
            {
                double* tile = _tiles + (first & -TileWidth) * _point.Length + first % TileWidth;
                V sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                foreach (double coordinate in _point)
                {
                    V x = V.Broadcast(coordinate);
                    sum0 = AddSquare<V>(sum0, x, tile);
                    sum1 = AddSquare<V>(sum1, x, tile + lanes);
                    sum2 = AddSquare<V>(sum2, x, tile + 2 * lanes);
                    sum3 = AddSquare<V>(sum3, x, tile + 3 * lanes);
                    tile += TileWidth;
                }

                V bar = V.Broadcast(_heap[0].Price);
                ulong cheap = Sift<V>(sum0, bar, _surcharges + first, squares, 0)
                    | Sift<V>(sum1, bar, _surcharges + first, squares, lanes)
                    | Sift<V>(sum2, bar, _surcharges + first, squares, 2 * lanes)
                    | Sift<V>(sum3, bar, _surcharges + first, squares, 3 * lanes);
                for (; cheap != 0; cheap &= cheap - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(cheap);
                    Offer(new(Math.Sqrt(squares[lane]) + _surcharges[first + lane], first + lane));
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static V AddSquare<V>(V sum, V x, double* y)
            where V : struct, ISimd<V, double>
        {
            V difference = x - V.Load(y);
            return V.MultiplyAdd(difference, difference, sum);
        }

        /// <summary>Stores squared distances, and marks those for which distance + surcharge ≤ bar.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ulong Sift<V>(V squared, V bar, double* surcharges, double* squares, int offset)
            where V : struct, ISimd<V, double>
        {
            V.Store(squared, squares + offset);
            V reach = bar - V.Load(surcharges + offset);
            return V.LessOrEqualMask(squared, reach * V.Abs(reach)) << offset;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Offer(Entry entry)
        {
            Span<Entry> heap = _heap;
            if (entry.Price >= heap[0].Price || entry.Column >= _columns)
            {
                return;
            }

            int hole = 0;
            for (int child = 1; child < heap.Length; child = 2 * hole + 1)
            {
                child += child + 1 < heap.Length && heap[child + 1].Price > heap[child].Price ? 1 : 0;
                if (heap[child].Price <= entry.Price)
                {
                    break;
                }

                (heap[hole], hole) = (heap[child], child);
            }

            heap[hole] = entry;
        }
    }
}
