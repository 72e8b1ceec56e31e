using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>K·x from the pair loop, with each pair evaluated once and K never stored.</summary>
/// <remarks>
/// A band of columns meets the points before it in a few tasks. A task alone adds to its own points' products, and keeps its part of the
/// band's sums apart, to be added in order.
/// </remarks>
internal static unsafe class SymmetricProduct
{
    private const int MostTasks = 64;

    // Fewer rows would not repay a task's work on the band's columns.
    private const int LeastRowsInTask = 8 * PairBlock.Grain;

    /// <summary>Fills in the products of an iterate. False if it is stoppable, and the context's stop left it unfinished.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryMultiply(Context context, in PointSet points, Iterate iterate, bool stoppable)
    {
        using Arena.Scope scope = context.Arena.Open();
        (Block<double> values, Block<double> products) = iterate;
        int end = points.Count;
        var job = new Band { Points = points, Values = values, Products = products, Block = new(context, points, end) };
        job.Sums = Matrix<double>.Take(context.Arena, job.Block.MostColumns, MostTasks);
        for (job.First = 0; job.First < end && !(stoppable && context.ShouldStop); job.First += job.Columns)
        {
            job.Columns = Math.Min(job.Block.MostColumns, end - job.First);
            for (int point = job.First; point < job.First + job.Columns; point++)
            {
                products[point] = points.Diagonal[point] * values[point];
            }

            job.RowsInTask = Dense.Pieces(job.First + job.Columns, MostTasks * LeastRowsInTask) * LeastRowsInTask;
            int tasks = Dense.Pieces(job.First + job.Columns, job.RowsInTask);
            context.Team.For(tasks, job);
            for (int task = 0; task < tasks; task++)
            {
                Vectors.AddScaled(1, job.Sums.Column(task)[..job.Columns], products.Span[job.First..]);
            }

            context.Counters.KernelEvaluations += job.Columns * (2L * job.First + job.Columns - 1) / 2;
            Gram.ReportIfLong(context, (double)job.First * job.First / 2, Allowance.Pairs(end));
        }

        return job.First == end;
    }

    private struct Band : IJob
    {
        public PointSet Points;
        public Block<double> Values;
        public Block<double> Products;
        public PairBlock Block;
        public Matrix<double> Sums;
        public int First;
        public int Columns;
        public int RowsInTask;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            Sums.Column(task).Clear();
            double* sums = Sums.Slice(0, task, Columns, 1).Pointer;
            ColumnSweep<double> sweep = ColumnSweep<double>.For(Points.Width);
            PairBlock block = Block;
            block.Hold(seat, Points, First, Columns);
            for (block.Begin(Points, task * RowsInTask, (task + 1) * RowsInTask, triangle: true); block.MoveNext();)
            {
                sweep.AddTransposedProduct(1, block.Values, Values.Pointer + block.Row, sums + block.Column);
                sweep.AddProduct(1, block.Values, Values.Pointer + First + block.Column, Products.Pointer + block.Row);
            }
        }
    }
}
