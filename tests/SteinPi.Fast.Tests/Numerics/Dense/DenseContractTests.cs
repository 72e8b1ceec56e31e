using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CsCheck;
using SteinPi.Numerics;

namespace SteinPi.Tests;

/// <summary>What the dense algebra promises beyond right answers, at sizes that take several panels and tiles.</summary>
public class DenseContractTests
{
    public static TheoryData<string> Libraries => [$"managed {(int)Simd.Widest}", "openblas", "mkl"];

    [Theory]
    [MemberData(nameof(Libraries))]
    public void Results_are_the_same_bits_at_any_thread_count(string path)
    {
        long[] Bits(int threads)
        {
            using DenseRig<double> rig = DensePaths.Open<double>(path, threads);
            return MemoryMarshal.Cast<double, long>(RunEverything(rig.Context, Dominant(rig.Context, 701, seed: 1))).ToArray();
        }

        long[] alone = Bits(1);
        Assert.Equal(alone, Bits(2));
        Assert.Equal(alone, Bits(5));
    }

    [Theory]
    [MemberData(nameof(Libraries))]
    public void A_factor_solves_its_system(string path)
    {
        using DenseRig<double> rig = DensePaths.Open<double>(path);
        void Check(int n, int seed)
        {
            using Arena.Scope scope = rig.Context.Arena.Open();
            Matrix<double> source = Dominant(rig.Context, n, seed), factor = Dominant(rig.Context, n, seed);
            Matrix<double> x = Matrix<double>.Take(rig.Context.Arena, n, 1);
            x.Column(0).Fill(1);
            Assert.True(Dense.Cholesky(rig.Context, factor).Succeeded);
            Dense.SolveLower(rig.Context, factor, x);
            Dense.SolveLowerTransposed(rig.Context, factor, x);
            for (int i = 0; i < n; i++)
            {
                Close.Absolute(1, Enumerable.Range(0, n).Sum(j => source[Math.Max(i, j), Math.Min(i, j)] * x[j, 0]), 1e-13);
            }
        }

        Gen.Select(Gen.Int[0, 450], Gen.Int).Holds(8, drawn => Check(drawn.Item1, drawn.Item2));
        Check(0, 1);

        // Deeper panels start at this size, which is slow with emulated vectors.
        if (Vector128.IsHardwareAccelerated)
        {
            Check(1301, 1);
        }
    }

    [Theory]
    [MemberData(nameof(Libraries))]
    public void Nothing_is_allocated_after_warm_up(string path)
    {
        using DenseRig<double> rig = DensePaths.Open<double>(path, threads: 1);

        // The least of a few rounds: the first warms up, and another test's collection can disturb this thread's count.
        long least = long.MaxValue;
        for (int round = 0; round < 4; round++)
        {
            using Arena.Scope scope = rig.Context.Arena.Open();
            Matrix<double> matrix = Dominant(rig.Context, 300, seed: 1);
            long before = GC.GetAllocatedBytesForCurrentThread();
            RunEverything(rig.Context, matrix);
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, least);
    }

    [Theory]
    [MemberData(nameof(Libraries))]
    public void A_deadline_abandons_only_a_stoppable_factorisation_and_cancellation_ends_any(string path)
    {
        using DenseRig<double> rig = DensePaths.Open<double>(path);
        rig.Context.StopAfter(TimeSpan.Zero, default);
        Matrix<double> matrix = Dominant(rig.Context, 300, seed: 1);
        Assert.Equal(new CholeskyOutcome(Abandoned: true), Dense.Cholesky(rig.Context, matrix, stoppable: true));
        Assert.Equal(300, matrix[299, 299]);
        Assert.True(Dense.Cholesky(rig.Context, Dominant(rig.Context, 300, seed: 1)).Succeeded);

        rig.Context.Begin(threads: 2, cancellation: new CancellationToken(true));
        Assert.Throws<OperationCanceledException>(() => Dense.Cholesky(rig.Context, matrix));
    }

    private static Matrix<double> Dominant(Context context, int n, int seed)
    {
        var random = new Random(seed);
        Matrix<double> matrix = Matrix<double>.Take(context.Arena, n, n);
        for (int j = 0; j < n; j++)
        {
            for (int i = 0; i < n; i++)
            {
                matrix[i, j] = i == j ? n : random.NextDouble() - 0.5;
            }
        }

        return matrix;
    }

    /// <summary>Feeds each operation's result to the next, and returns the last.</summary>
    private static Span<double> RunEverything(Context context, Matrix<double> lower)
    {
        int n = lower.Rows;
        Matrix<double> block = Matrix<double>.Take(context.Arena, n, 210), square = Matrix<double>.Take(context.Arena, 210, 210);
        Span<double> x = context.Arena.Take<double>(n), y = context.Arena.Take<double>(n);
        Dense.Cholesky(context, lower);
        Dense.Multiply(context, 1, lower.Slice(0, 0, n, 100), lower.Slice(0, 0, 100, 210), 0, block);
        Dense.SolveLower(context, lower, block);
        Dense.SolveLowerTransposed(context, lower, block);
        Dense.SolveRightTransposed(context, lower.Square(0, 210), block);
        Dense.RankUpdate(context, 1, block.Transposed, 0, square);
        Dense.MultiplySymmetric<double>(context, square, lower.Column(0)[..210], y[..210]);
        Dense.Multiply<double>(context, 1, block, y[..210], 0, x);
        Dense.SolveLower(context, lower, x);
        Dense.SolveLowerTransposed(context, lower, x);
        Dense.MultiplySymmetric<double>(context, lower, x, y);
        Dense.Multiply<double>(context, 1, lower.Transposed, y, 0, x);
        return x;
    }
}
