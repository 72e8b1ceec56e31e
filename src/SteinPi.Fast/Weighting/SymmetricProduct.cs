using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>K·x from the pair loop, with each pair evaluated once and K never stored.</summary>
/// <remarks>
/// A band of rows meets the points before it in tasks of a few panels. A task alone adds to its own points' products, and keeps its part
/// of the band's sums apart, to be added in order.
/// </remarks>
internal static class SymmetricProduct
{
    private const int RowsInBand = 256;
    private const int MostTasks = 256;

    /// <summary>Fills in the products of an iterate. False if it is stoppable, and the context's stop left it unfinished.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryMultiply(Context context, in PointSet points, Iterate iterate, bool stoppable)
    {
        using Arena.Scope scope = context.Arena.Open();
        (Block<double> values, Block<double> products) = iterate;
        int panel = points.PanelLength, end = points.Count;
        var job = new Band
        {
            Context = context,
            Points = points,
            Values = values,
            Products = products,
            Probes = Matrix<double>.Take(context.Arena, points.Layout.ProbeLength, RowsInBand),
            Columns = Matrix<double>.Take(context.Arena, panel, context.Team.Threads),
            Sums = Matrix<double>.Take(context.Arena, RowsInBand, Math.Min(MostTasks, Dense.Pieces(end, panel))),
        };
        for (job.First = 0; job.First < end && !(stoppable && context.ShouldStop); job.First += job.Rows)
        {
            job.Rows = Math.Min(RowsInBand, end - job.First);
            for (int row = 0; row < job.Rows; row++)
            {
                int point = job.First + row;
                points.Probe(point, job.Probes.Column(row));
                products[point] = points.Diagonal[point] * values[point];
            }

            job.PointsInTask = Dense.Pieces(job.First + job.Rows, MostTasks * panel) * panel;
            int tasks = Dense.Pieces(job.First + job.Rows, job.PointsInTask);
            context.Team.For(tasks, job);
            for (int task = 0; task < tasks; task++)
            {
                Vectors.AddScaled(1, job.Sums.Column(task)[..job.Rows], products.Span[job.First..]);
            }

            context.Counters.KernelEvaluations += job.Rows * (2L * job.First + job.Rows - 1) / 2;
            Gram.ReportIfLong(context, (double)job.First * job.First / 2, Allowance.Pairs(end));
        }

        return job.First == end;
    }

    private struct Band : IJob
    {
        public Context Context;
        public PointSet Points;
        public Block<double> Values;
        public Block<double> Products;
        public Matrix<double> Probes;
        public Matrix<double> Columns;
        public Matrix<double> Sums;
        public int First;
        public int Rows;
        public int PointsInTask;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            Span<double> sums = Sums.Column(task), room = Columns.Column(seat);
            sums.Clear();
            for (int start = task * PointsInTask; start < Math.Min((task + 1) * PointsInTask, First + Rows); start += room.Length)
            {
                Context.ThrowIfCancelled();
                for (int row = Math.Max(0, start + 1 - First); row < Rows; row++)
                {
                    Span<double> column = room[..Math.Min(room.Length, First + row - start)];
                    Points.Column(Probes.Column(row), start, column);
                    sums[row] += Vectors.LongDot(column, Values.Span[start..]);
                    Vectors.AddScaled(Values[First + row], column, Products.Span[start..]);
                }
            }
        }
    }
}
