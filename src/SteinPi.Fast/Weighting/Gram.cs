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
    private const int ColumnsInTask = 64;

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
        context.Team.For(Dense.Pieces(columns.Length, ColumnsInTask), new FillColumns
        {
            Points = _points,
            Rows = _points.Gather(context, rows),
            Columns = columns,
            Block = block,
            Probes = Matrix<double>.Take(context.Arena, _points.Layout.ProbeLength, context.Team.Threads),
        });
        context.Counters.KernelEvaluations += (long)rows.Length * columns.Length;
    }

    /// <summary>products[i] ← Σ_j K[i, columns[j]]·values[j] for each i of the rows. False if the context's stop left it unfinished.</summary>
    public bool TryMultiply(Context context, Block<int> rows, Block<int> columns, Block<double> values, Block<double> products)
    {
        using Arena.Scope scope = context.Arena.Open();
        if (_isStored)
        {
            MultiplyStored(context, rows, columns, values, products);
            return true;
        }

        PointSet support = _points.Gather(context, columns);
        context.Team.For(Dense.Pieces(rows.Length, RowsInTask), new MultiplyRows
        {
            Context = context,
            Points = _points,
            Rows = rows,
            Support = support,
            Values = values,
            Products = products,
            Scratch = Matrix<double>.Take(context.Arena, support.PanelLength + RowsInTask * support.Layout.ProbeLength, context.Team.Threads),
        });
        context.Counters.KernelEvaluations += (long)rows.Length * columns.Length;
        return !context.ShouldStop;
    }

    /// <summary>The same with the columns for rows, which halves the work. It always finishes.</summary>
    public void MultiplyWithin(Context context, Block<int> support, Block<double> values, Block<double> products)
    {
        using Arena.Scope scope = context.Arena.Open();
        if (_isStored)
        {
            MultiplyStored(context, support, support, values, products);
            return;
        }

        Block<double> within = context.Arena.Take<double>(support.Length);
        SymmetricProduct.Multiply(context, _points.Gather(context, support), values, within);
        for (int j = 0; j < support.Length; j++)
        {
            products[support[j]] = within[j];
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

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            if (Context.ShouldStop)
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
                    sums[i] += Vectors.Dot(column, Values.Span[start..]);
                }
            }

            for (int i = 0; i < rows.Length; i++)
            {
                Products[rows[i]] = sums[i];
            }
        }
    }
}
