using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>
/// X ← X·L⁻ᵀ, with each task taking some rows of X all the way through L. No task waits for another or reads what another wrote, which
/// matters where cores share no cache, and L is read where it lies.
/// </summary>
/// <remarks>A row's arithmetic does not depend on the rows beside it, so the cuts may follow the number of threads.</remarks>
internal readonly unsafe struct RowSubstitution<V, T>(
    Context context, Matrix<T> lower, Operand<T> x, Matrix<T> room, int rowsInTask) : IJob
    where V : struct, ISimd<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Depth = 2 * Panel<T>.Grain;
    private const int MostRowsInTask = 2 * Panel<T>.Grain;

    // A larger L would come from memory once for each task.
    private const int LargestTriangle = 4000;

    private static int Height => Strip<V, T>.Height;

    public static bool TryRun(Context context, Matrix<T> lower, Operand<T> x)
    {
        if (lower.Rows > LargestTriangle)
        {
            return false;
        }

        int threads = context.Team.Threads, rows = Math.Clamp(Dense.Pieces(x.Rows, threads * Height) * Height, Height, MostRowsInTask);
        int tasks = Dense.Pieces(x.Rows, rows);
        Matrix<T> room = Matrix<T>.Take(context.Arena, Depth * Depth + rows * Panel<T>.RoundUp(lower.Rows), Math.Min(tasks, threads));
        context.Team.For(tasks, new RowSubstitution<V, T>(context, lower, x, room, rows));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int task, int seat)
    {
        int n = lower.Rows, first = task * rowsInTask, width = Strip<V, T>.Width;
        T* triangleRoom = room.Slice(0, seat, room.Rows, 1).Pointer;
        var own = new Panel<T>(x.Slice(first, 0, Math.Min(rowsInTask, x.Rows - first), n), triangleRoom + Depth * Depth);
        ManagedKernels<V, T>.Copy(own, pack: true);
        for (int start = 0; start < n; start += Depth)
        {
            context.ThrowIfCancelled();
            int depth = Math.Min(Depth, n - start);
            ManagedKernels<V, T>.Copy(new(lower.Square(start, depth), triangleRoom), pack: true);
            for (int row = 0; row < own.Rows; row += Height)
            {
                Strip<V, T>.Solve(triangleRoom, Height * Panel<T>.RoundUp(depth), own.StripAt(row) + start * Height, depth);
            }

            // The last few rows of L run over into its next column. What they give lands in the strips' spare columns.
            for (int next = start + depth; next < n; next += width)
            {
                T* coupling = lower.Pointer + next + (nint)start * lower.Stride;
                for (int row = 0; row < own.Rows; row += Height)
                {
                    T* strip = own.StripAt(row);
                    Strip<V, T>.SubtractUnpacked(strip + start * Height, coupling, lower.Stride, depth, strip + next * Height);
                }
            }
        }

        ManagedKernels<V, T>.Copy(own, pack: false);
    }
}
