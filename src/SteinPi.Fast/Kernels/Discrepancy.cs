using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>The kernel Stein discrepancy √(wᵀKw), from the lower triangle of K and without storing it.</summary>
internal static unsafe class Discrepancy
{
    /// <summary>The KSD of the points under non-negative weights, which need not sum to 1.</summary>
    public static double Weighted(Context context, in PointSet points, ReadOnlySpan<double> weights)
    {
        using Arena.Scope scope = context.Arena.Open();
        Block<int> support = context.Arena.Take<int>(points.Count);
        Block<double> kept = context.Arena.Take<double>(points.Count);
        int count = 0;
        double total = 0;
        for (int i = 0; i < points.Count; i++)
        {
            if (weights[i] > 0)
            {
                (support[count], kept[count], total) = (i, weights[i], total + weights[i]);
                count++;
            }
        }

        kept = kept.Slice(0, count);
        Vectors.Scale(1 / total, kept);
        PointSet used = count == points.Count ? points : points.Gather(context, support.Slice(0, count));
        return Root(Vectors.Dot(kept, Increments(context, used, kept)));
    }

    /// <summary>ksd[j] ← the KSD of the first j + 1 points, equally weighted.</summary>
    public static void Cumulative(Context context, in PointSet points, Span<double> ksd)
    {
        using Arena.Scope scope = context.Arena.Open();
        Block<double> ones = context.Arena.Take<double>(points.Count);
        ones.Span.Fill(1);
        Block<double> increments = Increments(context, points, ones);
        double sum = 0;
        for (int j = 0; j < points.Count; j++)
        {
            ksd[j] = Root(sum += increments[j]) / (j + 1);
        }
    }

    /// <summary>The square root of wᵀKw, which rounding can push just below zero.</summary>
    public static double Root(double squared) => Math.Sqrt(Math.Max(squared, 0));

    /// <summary>For each j, w_j·K_jj + 2·Σ_{i&lt;j} w_i·K_ij.</summary>
    private static Block<double> Increments(Context context, in PointSet points, Block<double> weights)
    {
        var job = new SumPreceding
        {
            Context = context,
            Points = points,
            Weights = weights,
            Increments = context.Arena.Take<double>(points.Count),
            Block = new(context, points, points.Count),
        };
        context.Team.For(job.Block.TasksFor(points.Count), job);
        context.Counters.KernelEvaluations += (long)points.Count * (points.Count - 1) / 2;
        return job.Increments;
    }

    private struct SumPreceding : IJob
    {
        public Context Context;
        public PointSet Points;
        public Block<double> Weights;
        public Block<double> Increments;
        public PairBlock Block;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            PairBlock block = Block;
            (int first, int count) = block.BeginTriangle(seat, Points, task);
            ColumnSweep<double> sweep = ColumnSweep<double>.For(Points.Width);
            double* sums = stackalloc double[count];
            while (block.MoveNext())
            {
                sweep.AddTransposedProduct(2, block.Values, Weights.Pointer + block.Row, sums + block.Column);
            }

            for (int j = 0; j < count; j++)
            {
                Increments[first + j] = Weights[first + j] * Points.Diagonal[first + j] + sums[j];
            }

            if (seat == 0)
            {
                Context.Report("discrepancy", (double)task * Context.Team.Threads / block.TasksFor(Points.Count));
            }
        }
    }
}
