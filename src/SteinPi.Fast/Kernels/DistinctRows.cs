using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>The draws with repeats merged. A state is a point with its score; states are numbered in order of first appearance.</summary>
/// <param name="FirstRows">For each state, the first row that holds it.</param>
/// <param name="StateOfRow">For each row, its state.</param>
internal readonly record struct DistinctRows(Block<int> FirstRows, Block<int> StateOfRow)
{
    private const int RowsInTask = 4096;
    private const int RepeatsPrevious = -1;

    public int Count => FirstRows.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DistinctRows Find(Context context, DrawsView draws)
    {
        int n = draws.Count, count = 0;
        Block<int> firstRows = context.Arena.Take<int>(n), states = context.Arena.Take<int>(n);
        using Arena.Scope scope = context.Arena.Open();
        Block<int> hashes = context.Arena.Take<int>(n);
        context.Team.For((n + RowsInTask - 1) / RowsInTask, new HashRows { Draws = draws, Hashes = hashes });

        // Open addressing; a slot holds a state's first row plus one.
        Block<int> table = context.Arena.TakeZeroed<int>((long)BitOperations.RoundUpToPowerOf2((ulong)n * 3 / 2 + 1));
        int mask = table.Length - 1;
        for (int row = 0; row < n; row++)
        {
            if (row % RowsInTask == 0)
            {
                context.ThrowIfCancelled();
            }

            if (hashes[row] == RepeatsPrevious)
            {
                states[row] = states[row - 1];
                continue;
            }

            int slot = hashes[row] & mask, earlier;
            while ((earlier = table[slot] - 1) >= 0 && !(hashes[earlier] == hashes[row] && AreEqual(draws, earlier, row)))
            {
                slot = (slot + 1) & mask;
            }

            if (earlier < 0)
            {
                table[slot] = row + 1;
                firstRows[count] = row;
            }

            states[row] = earlier < 0 ? count++ : states[earlier];
        }

        return new(firstRows.Slice(0, count), states);
    }

    /// <summary>Adds up the rows' weights for each state. With no weights, it counts the rows.</summary>
    public Block<double> Merge(Arena arena, ReadOnlySpan<double> rowWeights = default)
    {
        Block<double> merged = arena.TakeZeroed<double>(Count);
        for (int row = 0; row < StateOfRow.Length; row++)
        {
            merged[StateOfRow[row]] += rowWeights.IsEmpty ? 1 : rowWeights[row];
        }

        return merged;
    }

    private static bool AreEqual(in DrawsView draws, int a, int b) =>
        draws.Point(a).SequenceEqual(draws.Point(b)) && (draws.Scores.IsEmpty || draws.Score(a).SequenceEqual(draws.Score(b)));

    private ref struct HashRows : IJob
    {
        public DrawsView Draws;
        public Block<int> Hashes;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            int previous = RepeatsPrevious;
            for (int row = task * RowsInTask; row < Math.Min((task + 1) * RowsInTask, Draws.Count); row++)
            {
                int hash = Hash(Draws.Point(row));
                Hashes[row] = hash == previous && AreEqual(Draws, row - 1, row) ? RepeatsPrevious : hash;
                previous = hash;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Hash(ReadOnlySpan<double> point)
        {
            const ulong GoldenRatio = 0x9E3779B97F4A7C15;
            ulong hash = 0;
            foreach (double value in point)
            {
                // Adding zero turns −0 into +0, which it equals.
                hash = (hash ^ BitConverter.DoubleToUInt64Bits(value + 0.0)) * GoldenRatio;
                hash ^= hash >> 32;
            }

            return (int)((hash * GoldenRatio) >> 33);
        }
    }
}
