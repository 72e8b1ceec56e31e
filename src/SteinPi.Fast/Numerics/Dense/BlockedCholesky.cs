using System.Numerics;

namespace SteinPi.Numerics;

/// <summary>Right-looking Cholesky factorisation, a panel at a time.</summary>
internal static unsafe class BlockedCholesky<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static CholeskyOutcome Factor(Context context, TileKernels<T> kernels, Matrix<T> matrix, bool stoppable)
    {
        using Arena.Scope scope = context.Arena.Open();
        var steps = new PanelSteps<T>(context.Team, kernels);
        int n = matrix.Rows, deepest = kernels.PanelDepth(n);
        T* squareRoom = Panel<T>.TakeRoom(context.Arena, deepest, deepest), panelRoom = Panel<T>.TakeRoom(context.Arena, n, deepest);

        var square = new Panel<T>(matrix.Square(0, Math.Min(deepest, n)), squareRoom);
        int start = 0, failed = kernels.Factor(square);
        while (failed < 0 && start + square.Rows < n)
        {
            int next = start + square.Rows, rest = n - next;
            var panel = new Panel<T>(matrix.Slice(next, start, rest, square.Rows), panelRoom);
            steps.Solve(square, panel);

            Matrix<T> trailing = matrix.Square(next, rest);
            var update = new TileUpdate<T>(kernels, T.NegativeOne, panel, panel, trailing, lowerOnly: true, kernels.TileSize(rest));
            square = new Panel<T>(trailing.Square(0, Math.Min(kernels.PanelDepth(rest), rest)), squareRoom);
            context.Team.For(update.Tiles, new LookAhead(kernels, update, square, &failed, stoppable ? context : null));
            if (stoppable && context.ShouldStop)
            {
                return new(Abandoned: true);
            }

            start = next;
        }

        return new(failed < 0 ? -1 : start + failed);
    }

    /// <summary>Factors the next square as soon as the first tile, which holds it, is up to date, so that no thread waits for it.</summary>
    private readonly struct LookAhead(TileKernels<T> kernels, TileUpdate<T> update, Panel<T> square, int* failed, Context? stopping) : IJob
    {
        public void Run(int task, int seat)
        {
            if (stopping is { ShouldStop: true })
            {
                return;
            }

            update.Run(task, seat);
            if (task == 0)
            {
                *failed = kernels.Factor(square);
            }
        }
    }
}
