using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>K/n², summed over the pairs between each two blocks of consecutive draws, in one pass over its triangle.</summary>
internal unsafe struct BlockSums : IJob
{
    private Context _context;
    private PointSet _points;
    private Block<double> _weights;
    private Block<int> _starts;
    private PairBlock _pairs;
    private Matrix<double> _shares;
    private int _tasksInBlock;

    /// <summary>The sums for blocks of equal length, on and above the diagonal: of the kernel, and of its term s_x·s_y alone.</summary>
    public static (Matrix<double> Kernel, Matrix<double> Scores) Of(Context context, DrawsView draws, SteinOptions options, int blocks)
    {
        Placement placement = PackedDraws.Fit(context, draws, options);
        var job = new BlockSums { _context = context, _starts = context.Arena.TakeZeroed<int>(blocks + 1) };
        job._points = PackedDraws.Pack(context, draws, options, placement, job.MergeRuns(draws));
        job._pairs = new(context, job._points, job._points.Count);
        for (int block = 0; block < blocks; block++)
        {
            job._tasksInBlock = Math.Max(job._tasksInBlock, job._pairs.TasksFor(job._starts[block + 1] - job._starts[block]));
        }

        job._shares = Matrix<double>.Take(context.Arena, blocks, blocks * job._tasksInBlock);
        context.Team.For(job._shares.Columns, job);
        context.Counters.KernelEvaluations += (long)job._points.Count * (job._points.Count - 1) / 2;

        Matrix<double> sums = Matrix<double>.Take(context.Arena, blocks, blocks);
        for (int block = 0; block < blocks; block++)
        {
            sums.Column(block).Clear();
            for (int part = 0; part < job._tasksInBlock; part++)
            {
                Vectors.AddScaled(1, job._shares.Column(part * blocks + block), sums.Column(block));
            }
        }

        return (sums, job.ScoreProducts());
    }

    /// <summary>Sums some of one block's columns against each block up to their own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run(int task, int seat)
    {
        int own = task % _shares.Rows, first = _starts[own] + task / _shares.Rows * _pairs.MostColumns;
        int count = Math.Min(_pairs.MostColumns, _starts[own + 1] - first);
        Span<double> shares = _shares.Column(task);
        shares.Clear();
        if (count <= 0)
        {
            return;
        }

        PairBlock pairs = _pairs;
        ColumnSweep<double> sweep = ColumnSweep<double>.For(_points.Width);
        double* products = stackalloc double[count];
        pairs.Hold(seat, _points, first, count);
        for (int block = 0; block <= own; block++)
        {
            new Span<double>(products, count).Clear();
            for (pairs.Begin(_points, _starts[block], _starts[block + 1], triangle: true); pairs.MoveNext();)
            {
                sweep.AddTransposedProduct(block == own ? 2 : 1, pairs.Values, _weights.Pointer + pairs.Row, products + pairs.Column);
            }

            shares[block] = Vectors.Dot(new(products, count), _weights.Slice(first, count));
        }

        for (int j = first; j < first + count; j++)
        {
            shares[own] += _weights[j] * _weights[j] * _points.Diagonal[j];
        }

        if (seat == 0)
        {
            _context.Report("discrepancy", (double)task * _context.Team.Threads / _shares.Columns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly Matrix<double> ScoreProducts()
    {
        int blocks = _starts.Length - 1;
        Matrix<double> totals = Matrix<double>.Take(_context.Arena, _points.Frame.Dimension, blocks);
        Matrix<double> products = Matrix<double>.Take(_context.Arena, blocks, blocks);
        for (int block = 0; block < blocks; block++)
        {
            Span<double> total = totals.Column(block);
            total.Clear();
            for (int j = _starts[block]; j < _starts[block + 1]; j++)
            {
                double weight = _weights[j] * (_points.Layout.IsScaled ? _points[j, _points.Layout.Scale] : 1);
                for (int k = 0; k < total.Length; k++)
                {
                    total[k] += weight * _points[j, TileLayout.Score(k)] / _points.Frame.Roots[k];
                }
            }

            for (int earlier = 0; earlier <= block; earlier++)
            {
                products[earlier, block] = Vectors.Dot(total, totals.Column(earlier));
            }
        }

        return products;
    }

    /// <summary>Lists the first row of each run of repeats, with the run's weight. Weightless rows fill each block's last tile.</summary>
    private Block<int> MergeRuns(DrawsView draws)
    {
        int blocks = _starts.Length - 1, count = 0;
        Block<int> rows = _context.Arena.Take<int>(draws.Count + (long)blocks * PointSet.Lanes);
        _weights = _context.Arena.TakeZeroed<double>(rows.Length);
        for (int block = 0, row = 0; block < blocks; _starts[++block] = count)
        {
            for (int first = row; row < (block + 1L) * draws.Count / blocks; row++)
            {
                bool repeats = row > first && draws.Point(row).SequenceEqual(draws.Point(row - 1))
                    && (draws.Scores.IsEmpty || draws.Score(row).SequenceEqual(draws.Score(row - 1)));
                if (!repeats)
                {
                    rows[count++] = row;
                }

                _weights[count - 1] += 1.0 / draws.Count;
            }

            while (count % PointSet.Lanes != 0)
            {
                rows[count++] = row - 1;
            }
        }

        return rows.Slice(0, count);
    }
}
