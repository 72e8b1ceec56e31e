using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// A positive semi-definite K, read a block at a time: a stored matrix, or the kernel on packed points. The kernel's is never stored,
/// because the solver reads most entries once or not at all, and the pair loop is about as quick as memory.
/// </summary>
internal readonly struct Gram
{
    private const int RowsInTask = 16;
    private const int EntriesInTask = 8192;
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
        int columnsInTask = Dense.Pieces(EntriesInTask, rows.Length);
        context.Team.For(Dense.Pieces(columns.Length, columnsInTask), new FillColumns
        {
            ColumnsInTask = columnsInTask,
            Points = _points,
            Rows = _points.Gather(context, rows),
            Columns = columns,
            Block = block,
            Probes = Matrix<double>.Take(context.Arena, _points.Layout.ProbeLength, context.Team.Threads),
        });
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

        PointSet support = _points.Gather(context, columns);
        int scratchLength = support.PanelLength + RowsInTask * support.Layout.ProbeLength;
        context.Team.For(Dense.Pieces(rows.Length, RowsInTask), new MultiplyRows
        {
            Context = context,
            Points = _points,
            Rows = rows,
            Support = support,
            Values = values,
            Products = products,
            IsStoppable = stoppable,
            Scratch = Matrix<double>.Take(context.Arena, scratchLength, context.Team.Threads),
        });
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

    private struct FillColumns : IJob
    {
        public PointSet Points;
        public PointSet Rows;
        public Block<int> Columns;
        public Matrix<double> Block;
        public Matrix<double> Probes;
        public int ColumnsInTask;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            Span<double> probe = Probes.Column(seat);
            for (int j = task * ColumnsInTask; j < Math.Min((task + 1) * ColumnsInTask, Columns.Length); j++)
            {
                Points.Probe(Columns[j], probe);
                Rows.Column(probe, 0, Block.Column(j));
            }
        }
    }

    private struct MultiplyRows : IJob
    {
        public Context Context;
        public PointSet Points;
        public PointSet Support;
        public Block<int> Rows;
        public Block<double> Values;
        public Block<double> Products;
        public Matrix<double> Scratch;
        public bool IsStoppable;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            if (IsStoppable && Context.ShouldStop)
            {
                return;
            }

            Span<int> rows = Rows.Slice(task * RowsInTask, Math.Min(RowsInTask, Rows.Length - task * RowsInTask));
            int probeLength = Points.Layout.ProbeLength, panel = Support.PanelLength;
            Span<double> scratch = Scratch.Column(seat), probes = scratch[panel..], sums = stackalloc double[RowsInTask];
            for (int i = 0; i < rows.Length; i++)
            {
                Points.Probe(rows[i], probes[(i * probeLength)..]);
            }

            for (int start = 0; start < Support.Count; start += panel)
            {
                Span<double> column = scratch[..Math.Min(panel, Support.Count - start)];
                for (int i = 0; i < rows.Length; i++)
                {
                    Support.Column(probes[(i * probeLength)..], start, column);
                    sums[i] += Vectors.LongDot(column, Values.Span[start..]);
                }
            }

            for (int i = 0; i < rows.Length; i++)
            {
                Products[rows[i]] = sums[i];
            }

            // The first seat works through its own share of the rows, as the others do through theirs.
            if (seat == 0)
            {
                double rowsDone = (double)task * RowsInTask * Context.Team.Threads;
                ReportIfLong(Context, rowsDone * Support.Count, (double)Rows.Length * Support.Count);
            }
        }
    }
}
