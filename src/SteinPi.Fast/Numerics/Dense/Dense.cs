using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Native;

namespace SteinPi.Numerics;

/// <summary>
/// Dense linear algebra in double or single precision. Every operation runs on the context's team, so call it from outside a
/// parallel loop, and gives the same bits at any thread count. What lies above a lower triangle is neither used nor changed.
/// </summary>
internal static unsafe class Dense
{
    /// <summary>The library behind a <see cref="Context.BlasChoice"/>. The first call loads it; later ones allocate nothing.</summary>
    /// <exception cref="ArgumentException">It cannot be loaded. The message lists what was tried.</exception>
    public static BlasLibrary Describe(string? choice) => BlasLibrary.Choose(choice);

    /// <summary>A ← L, where A = L·Lᵀ.</summary>
    /// <param name="context">Counts the factorisation.</param>
    /// <param name="lower">A's lower triangle.</param>
    /// <param name="stoppable">Whether to give up once <see cref="Context.ShouldStop"/> is true.</param>
    public static CholeskyOutcome Cholesky<T>(Context context, Matrix<T> lower, bool stoppable = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        RequireShapes(lower.Rows == lower.Columns);
        context.Counters.Factorisations++;
        return BlockedCholesky<T>.Factor(context, TileKernels<T>.For(context), lower, stoppable);
    }

    /// <summary>x ← L⁻¹·x.</summary>
    public static void SolveLower<T>(Context context, Matrix<T> lower, Span<T> x)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        RequireShapes(lower.Rows == x.Length && lower.Columns == x.Length);
        fixed (T* pinned = x)
        {
            new MatrixVector<T>(context).SolveLower(lower, pinned);
        }
    }

    /// <summary>x ← L⁻ᵀ·x.</summary>
    public static void SolveLowerTransposed<T>(Context context, Matrix<T> lower, Span<T> x)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        RequireShapes(lower.Rows == x.Length && lower.Columns == x.Length);
        fixed (T* pinned = x)
        {
            new MatrixVector<T>(context).SolveLowerTransposed(lower, pinned);
        }
    }

    /// <summary>B ← L⁻¹·B.</summary>
    public static void SolveLower<T>(Context context, Matrix<T> lower, Matrix<T> b)
        where T : unmanaged, IFloatingPointIeee754<T> => Substitute(context, lower, b.Transposed);

    /// <summary>B ← L⁻ᵀ·B.</summary>
    public static void SolveLowerTransposed<T>(Context context, Matrix<T> lower, Matrix<T> b)
        where T : unmanaged, IFloatingPointIeee754<T> => Substitute(context, lower.Transposed, b.Transposed);

    /// <summary>B ← B·L⁻ᵀ: the rows that extend a factor.</summary>
    public static void SolveRightTransposed<T>(Context context, Matrix<T> lower, Matrix<T> b)
        where T : unmanaged, IFloatingPointIeee754<T> => Substitute<T>(context, lower, b);

    /// <summary>C ← α·A·Aᵀ + β·C, on C's lower triangle. With β = 0, C may hold anything.</summary>
    public static void RankUpdate<T>(Context context, T alpha, Operand<T> a, T beta, Matrix<T> lower)
        where T : unmanaged, IFloatingPointIeee754<T> => Accumulate(context, alpha, a, a, beta, lower, lowerOnly: true);

    /// <summary>C ← α·A·B + β·C. With β = 0, C may hold anything.</summary>
    public static void Multiply<T>(Context context, T alpha, Operand<T> a, Operand<T> b, T beta, Matrix<T> c)
        where T : unmanaged, IFloatingPointIeee754<T> => Accumulate(context, alpha, a, b.Transposed, beta, c, lowerOnly: false);

    /// <summary>y ← α·A·x + β·y. With β = 0, y may hold anything.</summary>
    public static void Multiply<T>(Context context, T alpha, Operand<T> a, ReadOnlySpan<T> x, T beta, Span<T> y)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        RequireShapes(a.Columns == x.Length && a.Rows == y.Length);
        Scale(beta, y);
        fixed (T* input = x, output = y)
        {
            new MatrixVector<T>(context).AddProduct(alpha, a, input, output);
        }
    }

    /// <summary>y ← S·x, given the lower triangle of a symmetric S.</summary>
    public static void MultiplySymmetric<T>(Context context, Matrix<T> lower, ReadOnlySpan<T> x, Span<T> y)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        RequireShapes(lower.Rows == x.Length && lower.Columns == x.Length && y.Length == x.Length);
        y.Clear();
        fixed (T* input = x, output = y)
        {
            new MatrixVector<T>(context).AddSymmetricProduct(lower, input, output);
        }
    }

    /// <summary>How many pieces of at most <paramref name="size"/> make up <paramref name="count"/>.</summary>
    public static int Pieces(int count, int size) => (count + size - 1) / size;

    /// <summary>X ← X·triangle⁻ᵀ. A transposed triangle is an upper one, and is worked from its last column back.</summary>
    private static void Substitute<T>(Context context, Operand<T> triangle, Operand<T> x)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int n = x.Columns;
        RequireShapes(triangle.Rows == n && triangle.Columns == n);
        using Arena.Scope scope = context.Arena.Open();
        var steps = new PanelSteps<T>(context.Team, TileKernels<T>.For(context));
        if (!triangle.IsTransposed && steps.Kernels.TrySubstitute(context, triangle.Stored, x))
        {
            return;
        }

        int deepest = steps.Kernels.PanelDepth(n);
        T* triangleRoom = Panel<T>.TakeRoom(context.Arena, n, deepest), solvedRoom = Panel<T>.TakeRoom(context.Arena, x.Rows, deepest);
        bool backward = triangle.IsTransposed;
        for (int done = 0; done < n && x.Rows > 0; done += deepest)
        {
            int depth = Math.Min(deepest, n - done), rest = n - done - depth;
            int start = backward ? rest : done, restStart = backward ? 0 : done + depth;
            var square = new Panel<T>(triangle.Slice(start, start, depth, depth), triangleRoom, backward);
            var solved = new Panel<T>(x.Slice(0, start, x.Rows, depth), solvedRoom, backward);
            steps.Kernels.PackTriangle(square);
            steps.Solve(square, solved);

            var coupling = new Panel<T>(triangle.Slice(restStart, start, rest, depth), triangleRoom, backward);
            steps.Pack(coupling);
            Matrix<T> unsolved = x.Slice(0, restStart, x.Rows, rest).Stored;
            steps.Update(T.NegativeOne, x.IsTransposed ? coupling : solved, x.IsTransposed ? solved : coupling, unsolved);
        }
    }

    /// <summary>C ← α·A·Bᵀ + β·C.</summary>
    private static void Accumulate<T>(Context context, T alpha, Operand<T> a, Operand<T> b, T beta, Matrix<T> c, bool lowerOnly)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        RequireShapes(a.Rows == c.Rows && b.Rows == c.Columns && a.Columns == b.Columns);
        for (int j = 0; j < c.Columns && beta != T.One; j++)
        {
            context.ThrowIfCancelled();
            Scale(beta, c.Column(j)[(lowerOnly ? j : 0)..]);
        }

        using Arena.Scope scope = context.Arena.Open();
        var steps = new PanelSteps<T>(context.Team, TileKernels<T>.For(context));
        (int deepest, int tile) = steps.Kernels.ProductShape(Math.Max(c.Rows, c.Columns), a.Columns);
        deepest = Math.Min(deepest, a.Columns);
        T* leftRoom = Panel<T>.TakeRoom(context.Arena, a.Rows, deepest);
        T* rightRoom = lowerOnly ? leftRoom : Panel<T>.TakeRoom(context.Arena, b.Rows, deepest);
        for (int start = 0; start < a.Columns; start += deepest)
        {
            int depth = Math.Min(deepest, a.Columns - start);
            Panel<T> left = new(a.Slice(0, start, a.Rows, depth), leftRoom), right = new(b.Slice(0, start, b.Rows, depth), rightRoom);
            steps.Pack(left);
            if (!lowerOnly)
            {
                steps.Pack(right);
            }

            steps.Update(alpha, left, right, c, lowerOnly, tile);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale<T>(T factor, Span<T> values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (factor == T.Zero)
        {
            values.Clear();
        }
        else if (factor != T.One)
        {
            foreach (ref T value in values)
            {
                value *= factor;
            }
        }
    }

    private static void RequireShapes(bool agree)
    {
        if (!agree)
        {
            throw new InvalidOperationException("Internal error: the shapes of a matrix operation do not agree.");
        }
    }
}
