using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// The mean of the <see cref="ShapeKernel"/> between each candidate and the weighted states. The marginal and covariance terms are
/// exact, for O(log candidates) time a value. Only the energy term takes the candidates in place of all the states.
/// </summary>
internal static unsafe class MeanEmbedding
{
    private const int PointsInTask = 64;

    /// <summary>A value for each point, padding included.</summary>
    public static Block<double> Compute(
        Context context, in WeightedStates states, in Standardization standardization, in ShapePoints points, Block<double> pointWeights)
    {
        Block<double> means = context.Arena.TakeZeroed<double>(points.PaddedCount);
        using Arena.Scope scope = context.Arena.Open();
        var kernel = new ShapeKernel(points.Dimension);
        context.Team.For(
            Dense.Pieces(points.PaddedCount, PointsInTask),
            new MeanDistances { Context = context, Points = points, Weights = pointWeights, Means = means });
        Vectors.Scale(-kernel.Energy, means);
        Vectors.AddScaled(kernel.Covariances, points.MeanSquaredDots, means);

        // Columns are worked on side by side, and added in order, so that the sums do not depend on the threads.
        int width = Math.Min(context.Team.Threads, points.Dimension), count = points.Count;
        var job = new MarginalMeans
        {
            States = states,
            Standardization = standardization,
            Points = points,
            Scratch = context.Arena.Take<double>(3L * (count + 1) * width),
            Orders = context.Arena.Take<int>((long)count * width),
            Means = context.Arena.Take<double>((long)count * width),
        };
        for (; job.FirstColumn < points.Dimension; job.FirstColumn += width)
        {
            int columns = Math.Min(width, points.Dimension - job.FirstColumn);
            context.Team.For(columns, job);
            for (int column = 0; column < columns; column++)
            {
                Vectors.AddScaled(1, job.Means.Row(column, count), means);
            }
        }

        return means;
    }

    private ref struct MarginalMeans : IJob
    {
        public WeightedStates States;
        public Standardization Standardization;
        public ShapePoints Points;
        public int FirstColumn;
        public Block<double> Scratch;
        public Block<int> Orders;
        public Block<double> Means;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            int count = Points.Count, column = FirstColumn + task;
            Span<double> sorted = Scratch.Row(3 * task, count + 1)[..count], means = Means.Row(task, count);
            Span<double> gapMasses = Scratch.Row(3 * task + 1, count + 1), gapSums = Scratch.Row(3 * task + 2, count + 1);
            Span<int> order = Orders.Row(task, count);
            for (int i = 0; i < count; i++)
            {
                (sorted[i], order[i]) = (Points[i, column], i);
            }

            sorted.Sort(order);
            gapMasses.Clear();
            gapSums.Clear();
            double mean = 0, meanSquare = 0;
            for (int state = 0; state < States.Count; state++)
            {
                if (States.Weights[state] is > 0 and var weight)
                {
                    double u = Standardization.Apply(States.Point(state)[column], column);
                    int gap = CountBelow(sorted, u);
                    gapMasses[gap] += weight;
                    gapSums[gap] += weight * ShapeKernel.Stretch(u);
                    (mean, meanSquare) = (mean + weight * u, meanSquare + weight * u * u);
                }
            }

            double massBelow = 0, sumBelow = 0;
            for (int rank = 0; rank < count; rank++)
            {
                double u = sorted[rank];
                (massBelow, sumBelow) = (massBelow + gapMasses[rank], sumBelow + gapSums[rank]);
                means[order[rank]] = sumBelow + (1 - massBelow) * ShapeKernel.Stretch(u)
                    + u * (ShapeKernel.Means * mean + ShapeKernel.Variances * u * meanSquare);
            }
        }

        /// <summary>A binary search with no branch to mispredict.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int CountBelow(ReadOnlySpan<double> sorted, double value)
        {
            int first = 0;
            for (int length = sorted.Length; length > 1; length -= length >> 1)
            {
                first += (length >> 1) & -Unsafe.BitCast<bool, byte>(sorted[first + (length >> 1) - 1] < value);
            }

            return first + (sorted[first] < value ? 1 : 0);
        }
    }

    private struct MeanDistances : IJob, ISimdLoop<double>
    {
        public Context Context;
        public ShapePoints Points;
        public Block<double> Weights;
        public Block<double> Means;

        private int _first;

        public readonly void Run(int task, int seat)
        {
            MeanDistances loop = this with { _first = task * PointsInTask };
            Simd.Run<MeanDistances, double>(Context.Width, ref loop);
            if (seat == 0)
            {
                Context.Report("matching", (double)loop._first / Points.Count);
            }
        }

        /// <summary>Runs the task's points, which stay in the cache, against four others at a time.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run<V>()
            where V : struct, ISimd<V, double>
        {
            ShapePoints points = Points;
            nint start = points.Dimension * ShapePoints.Lanes, end = 2 * start;
            int last = Math.Min(_first + PointsInTask, points.PaddedCount);
            for (int other = 0; other < points.Count; other += 4)
            {
                double* others = points.Address(other), weights = Weights.Pointer + other;
                int live = points.Count - other;
                for (int i = _first; i < last; i += V.Count)
                {
                    double* own = points.Address(i);
                    V a = default, b = default, c = default, e = default;
                    for (nint field = start; field < end; field += ShapePoints.Lanes)
                    {
                        V z = V.Load(own + field);
                        a = V.MultiplyAdd(z, V.Broadcast(others[field]), a);
                        b = V.MultiplyAdd(z, V.Broadcast(others[field + 1]), b);
                        c = V.MultiplyAdd(z, V.Broadcast(others[field + 2]), c);
                        e = V.MultiplyAdd(z, V.Broadcast(others[field + 3]), e);
                    }

                    V square = V.Load(own + end), sum = V.Load(Means.Pointer + i);
                    sum = AddDistance<V>(a, square, others[end], weights[0], sum);
                    sum = AddDistance<V>(b, square, others[end + 1], live > 1 ? weights[1] : 0, sum);
                    sum = AddDistance<V>(c, square, others[end + 2], live > 2 ? weights[2] : 0, sum);
                    sum = AddDistance<V>(e, square, others[end + 3], live > 3 ? weights[3] : 0, sum);
                    V.Store(sum, Means.Pointer + i);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static V AddDistance<V>(V dot, V square, double otherSquare, double weight, V sum)
            where V : struct, ISimd<V, double> => V.MultiplyAdd(
            ShapeKernel.Distance<V>(dot, square + V.Broadcast(otherSquare)), V.Broadcast(weight), sum);
    }
}
