using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// A positive semi-definite K, read a block at a time: a stored matrix, or the kernel on packed points. The kernel's is never stored,
/// because the solver reads most entries once or not at all, and the pair loop is about as quick as memory.
/// </summary>
internal readonly unsafe struct Gram
{
    private const double LongProduct = 4e9;

    private readonly PointSet _points;
    private readonly Matrix<double> _entries;
    private readonly double _shift;
    private readonly bool _isStored;

    public Gram(in PointSet points) => (_points, Diagonal) = (points, points.Diagonal);

    /// <summary>K = entries + shift·11ᵀ, from both triangles. The diagonal includes the shift.</summary>
    public Gram(Matrix<double> entries, Block<double> diagonal, double shift = 0) =>
        (_entries, Diagonal, _shift, _isStored) = (entries, diagonal, shift, true);

    public Block<double> Diagonal { get; }

    public int Count => Diagonal.Length;

    /// <summary>block[i, j] ← K[rows[i], columns[j]]</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Context context, Block<int> rows, Block<int> columns, Matrix<double> block)
    {
        if (_isStored)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                Span<double> source = _entries.Column(columns[j]), column = block.Column(j);
                for (int i = 0; i < column.Length; i++)
                {
                    column[i] = source[rows[i]] + _shift;
                }
            }

            return;
        }

        using Arena.Scope scope = context.Arena.Open();
        var job = new FillColumns { Rows = _points.Gather(context, rows), Columns = new(context, _points, columns), Entries = block };
        context.Team.For(job.Columns.Tasks, job);
        context.Counters.KernelEvaluations += (long)rows.Length * columns.Length;
    }

    /// <summary>products[i] ← Σ_j K[i, columns[j]]·values[j] for each i of the rows.</summary>
    /// <returns>False if it is stoppable, and the context's stop left it unfinished.</returns>
    public bool TryMultiply(
        Context context, Block<int> rows, Block<int> columns, Block<double> values, Block<double> products, bool stoppable)
    {
        using Arena.Scope scope = context.Arena.Open();
        if (_isStored)
        {
            MultiplyStored(context, rows, columns, values, products);
            return true;
        }

        // K is symmetric, so the rows can be the columns that a block holds while the support passes by.
        var job = new MultiplyRows
        {
            Context = context,
            Rows = new(context, _points, rows),
            Support = _points.Gather(context, columns),
            Values = values,
            Products = products,
            IsStoppable = stoppable,
        };
        context.Team.For(job.Rows.Tasks, job);
        context.Counters.KernelEvaluations += (long)rows.Length * columns.Length;
        return !(stoppable && context.ShouldStop);
    }

    /// <summary>Reports the progress of a product that takes seconds by itself.</summary>
    public static void ReportIfLong(Context context, double done, double evaluations)
    {
        if (evaluations > LongProduct)
        {
            context.Report("certificate", done / evaluations);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyStored(Context context, Block<int> rows, Block<int> columns, Block<double> values, Block<double> products)
    {
        Block<double> spread = context.Arena.TakeZeroed<double>(Count);
        double sum = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            sum += spread[columns[j]] = values[j];
        }

        foreach (int row in rows.Span)
        {
            context.ThrowIfCancelled();
            products[row] = Vectors.Dot(spread, _entries.Column(row)) + _shift * sum;
        }
    }

    /// <summary>Scattered points, of which each task gathers its share for a block to hold.</summary>
    private readonly struct Scattered
    {
        private readonly PointSet _source;
        private readonly PointSet _gathered;
        private readonly PairBlock _block;

        public Scattered(Context context, in PointSet source, Block<int> indices)
        {
            (_source, Indices, _block) = (source, indices, new(context, source, indices.Length));
            _gathered = new(context, source.Frame, source.Layout, _block.MostColumns * context.Team.Threads);
        }

        public Block<int> Indices { get; }

        public int Tasks => _block.TasksFor(Indices.Length);

        /// <summary>Holds a task's share, and starts on all the rows. Returns the share's place among the indices.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (int First, int Count) Begin(int task, int seat, in PointSet rows, out PairBlock block)
        {
            int most = _block.MostColumns, first = task * most, count = Math.Min(most, Indices.Length - first);

            // The last point fills the tile, since whatever else lay there might be subnormal, and so slow.
            for (int j = 0; j < Dense.Pieces(count, PointSet.Lanes) * PointSet.Lanes; j++)
            {
                _gathered.CopyFrom(_source, Indices[first + Math.Min(j, count - 1)], seat * most + j);
            }

            block = _block;
            block.Hold(seat, _gathered, seat * most, count);
            block.Begin(rows, 0, rows.Count);
            return (first, count);
        }
    }

    private struct FillColumns : IJob
    {
        public PointSet Rows;
        public Scattered Columns;
        public Matrix<double> Entries;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            int first = Columns.Begin(task, seat, Rows, out PairBlock block).First;
            while (block.MoveNext())
            {
                Matrix<double> values = block.Values;
                for (int j = 0; j < values.Columns; j++)
                {
                    values.Column(j).CopyTo(Entries.Column(first + block.Column + j)[block.Row..]);
                }
            }
        }
    }

    private struct MultiplyRows : IJob
    {
        public Context Context;
        public Scattered Rows;
        public PointSet Support;
        public Block<double> Values;
        public Block<double> Products;
        public bool IsStoppable;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            if (IsStoppable && Context.ShouldStop)
            {
                return;
            }

            (int first, int count) = Rows.Begin(task, seat, Support, out PairBlock block);
            ColumnSweep<double> sweep = ColumnSweep<double>.For(Support.Width);
            double* sums = stackalloc double[count];
            while (block.MoveNext() && !(IsStoppable && block.Column == 0 && Context.ShouldStop))
            {
                sweep.AddTransposedProduct(1, block.Values, Values.Pointer + block.Row, sums + block.Column);
            }

            for (int i = 0; i < count; i++)
            {
                Products[Rows.Indices[first + i]] = sums[i];
            }

            // The first seat works through its own share of the rows, as the others do through theirs.
            if (seat == 0)
            {
                ReportIfLong(Context, (double)first * Context.Team.Threads * Support.Count, (double)Rows.Indices.Length * Support.Count);
            }
        }
    }
}
