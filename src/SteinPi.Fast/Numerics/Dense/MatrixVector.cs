using System.Numerics;

namespace SteinPi.Numerics;

/// <summary>
/// Products and solves with one vector, in parallel where that pays. Memory bounds their speed, so a native BLAS has nothing to add.
/// </summary>
internal readonly unsafe struct MatrixVector<T>(Context context)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Less than this is read sooner than it is handed to another thread.
    private const int LeastTaskBytes = 96 << 10;

    // About a millisecond's reading, after which cancellation gets its turn.
    private const int MostTaskBytes = 16 << 20;

    private const int PageBytes = 4096;
    private const int SolveBlock = 128;
    private const int MostBands = 64;

    private readonly ColumnSweep<T> _sweep = ColumnSweep<T>.For(context.Width);

    /// <summary>y += α·A·x.</summary>
    public void AddProduct(T alpha, Operand<T> a, T* x, T* y)
    {
        // Each element of y belongs to one task, and the sweeps do not care where they are cut.
        long bytes = (long)a.Rows * a.Columns * sizeof(T);
        int tasks = (int)Math.Max(Math.Min(context.Team.Threads, bytes / LeastTaskBytes), bytes / MostTaskBytes + 1);
        int rows = Math.Max(Dense.Pieces(a.Rows, 16 * tasks), 1) * 16;
        tasks = Dense.Pieces(a.Rows, rows);

        // A task sums on pages of its own: next to another's part of y, the prefetcher would drag lines to and fro.
        using Arena.Scope scope = context.Arena.Open();
        Matrix<T> sums = Matrix<T>.Take(context.Arena, rows + PageBytes / sizeof(T), tasks).Slice(0, 0, rows, tasks);
        context.Team.For(tasks, new ProductJob(_sweep, alpha, a, x, y, sums));
    }

    /// <summary>y += S·x. Bands of equal area each sum into a vector of their own, and these are added in order.</summary>
    public void AddSymmetricProduct(Matrix<T> lower, T* x, T* y)
    {
        using Arena.Scope scope = context.Arena.Open();
        int n = lower.Rows, bands = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(n / 192, 1, MostBands));
        Matrix<T> sums = Matrix<T>.Take(context.Arena, n, bands);
        context.Team.For(bands, new BandJob(_sweep, lower, x, sums));

        Block<T> ones = context.Arena.Take<T>(bands);
        ones.Span.Fill(T.One);
        AddProduct(T.One, sums, ones.Pointer, y);
    }

    public void SolveLower(Matrix<T> lower, T* x)
    {
        for (int start = 0, n = lower.Rows; start < n; start += SolveBlock)
        {
            int size = Math.Min(SolveBlock, n - start), end = start + size;
            _sweep.SolveLower(lower.Square(start, size), x + start);
            AddProduct(T.NegativeOne, lower.Slice(end, start, n - end, size), x + start, x + end);
        }
    }

    public void SolveLowerTransposed(Matrix<T> lower, T* x)
    {
        for (int n = lower.Rows, start = (Dense.Pieces(n, SolveBlock) - 1) * SolveBlock; start >= 0; start -= SolveBlock)
        {
            int size = Math.Min(SolveBlock, n - start), end = start + size;
            AddProduct(T.NegativeOne, lower.Slice(end, start, n - end, size).Transposed, x + end, x + start);
            _sweep.SolveLowerTransposed(lower.Square(start, size), x + start);
        }
    }

    private readonly struct ProductJob(ColumnSweep<T> sweep, T alpha, Operand<T> a, T* x, T* y, Matrix<T> sums) : IJob
    {
        public void Run(int task, int seat)
        {
            int first = task * sums.Rows, rows = Math.Min(sums.Rows, a.Rows - first);
            Matrix<T> piece = a.Slice(first, 0, rows, a.Columns).Stored, sum = sums.Slice(0, task, rows, 1);
            var result = new Span<T>(y + first, rows);
            result.CopyTo(sum.Column(0));
            if (a.IsTransposed)
            {
                sweep.AddTransposedProduct(alpha, piece, x, sum.Pointer);
            }
            else
            {
                sweep.AddProduct(alpha, piece, x, sum.Pointer);
            }

            sum.Column(0).CopyTo(result);
        }
    }

    private readonly struct BandJob(ColumnSweep<T> sweep, Matrix<T> lower, T* x, Matrix<T> sums) : IJob
    {
        public void Run(int task, int seat)
        {
            int first = BandStart(task), end = BandStart(task + 1);
            sums.Column(task).Clear();
            T* sum = sums.Slice(first, task, 0, 1).Pointer;
            sweep.AddSymmetricProduct(lower.Slice(first, first, lower.Rows - first, end - first), x + first, sum);
        }

        private int BandStart(int band) =>
            band == sums.Columns ? lower.Rows : (int)(lower.Rows * (1 - Math.Sqrt(1 - (double)band / sums.Columns))) & -16;
    }
}
