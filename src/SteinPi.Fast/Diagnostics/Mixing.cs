using System.Runtime.CompilerServices;
using SteinPi.Estimation;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>
/// Rank-normalised split R-hat, the larger of the bulk's and the folded draws', and the bulk effective sample size of each
/// column. Both are NaN for a column that is constant or not finite, for chains too short to split, and once time has run out.
/// </summary>
/// <param name="RHat">One for each column.</param>
/// <param name="Ess">One for each column.</param>
/// <param name="Steps">The length of the shortest chain.</param>
internal readonly record struct Mixing(Block<double> RHat, Block<double> Ess, int Steps)
{
    public const int FewestSteps = 4;

    /// <summary>The largest R-hat that is a number, or NaN.</summary>
    public double WorstRHat => Reduce(RHat, largest: true);

    /// <summary>The smallest effective size that is a number, or NaN.</summary>
    public double WorstEss => Reduce(Ess, largest: false);

    /// <summary>Diagnoses a row-major matrix that holds chains of equal length, one after another.</summary>
    public static Mixing Measure(Context context, ReadOnlySpan<double> values, int width, int chains)
    {
        Block<int> lengths = context.Arena.Take<int>(chains);
        lengths.Span.Fill(width == 0 ? 0 : values.Length / width / chains);
        return Measure(context, values, width, lengths);
    }

    /// <summary>Compares as much of each chain as the shortest has, and scales the effective size up to them all.</summary>
    public static unsafe Mixing Measure(Context context, ReadOnlySpan<double> values, int width, ReadOnlySpan<int> lengths)
    {
        int steps = int.MaxValue;
        foreach (int length in lengths)
        {
            steps = Math.Min(steps, length);
        }

        var mixing = new Mixing(context.Arena.Take<double>(width), context.Arena.Take<double>(width), steps);
        mixing.RHat.Span.Fill(double.NaN);
        mixing.Ess.Span.Fill(double.NaN);
        if (steps >= FewestSteps && !context.ShouldStop)
        {
            using Arena.Scope scope = context.Arena.Open();
            Block<int> rows = Halves(context.Arena, lengths, steps);
            fixed (double* pinned = values)
            {
                double share = (double)steps * lengths.Length * width / values.Length;
                var task = new Diagnose(new(pinned, values.Length, width), rows, new(context.Arena, rows.Length), mixing, share);
                context.ForEach(width, task, "diagnosing");
            }
        }

        return mixing;
    }

    /// <summary>The rows of the halves of each chain's last steps, without an odd number's middle draw.</summary>
    private static Block<int> Halves(Arena arena, ReadOnlySpan<int> lengths, int steps)
    {
        int half = steps / 2, count = 0, end = 0;
        Block<int> rows = arena.Take<int>(2L * half * lengths.Length);
        foreach (int length in lengths)
        {
            end += length;
            for (int step = 0; step < 2 * half; step++)
            {
                rows[count++] = end - (step < half ? steps : 2 * half) + step;
            }
        }

        return rows;
    }

    private static double Reduce(ReadOnlySpan<double> values, bool largest)
    {
        double worst = double.NaN;
        foreach (double value in values)
        {
            worst = largest ? double.MaxNumber(worst, value) : double.MinNumber(worst, value);
        }

        return worst;
    }

    private readonly struct Diagnose(Table values, Block<int> rows, RankNormalizer ranks, Mixing result, double share) : ITask
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(Context context, int index)
        {
            if (context.ShouldStop)
            {
                return;
            }

            Block<double> column = context.Arena.Take<double>(rows.Length);
            values.Column(index).Gather(rows, column, Scaling.None);
            if (Vectors.IndexOfNonFinite(column) >= 0 || !column.Span.ContainsAnyExcept(column[0]) || context.ShouldStop)
            {
                return;
            }

            Span<int> order = context.Arena.Take<int>(rows.Length);
            RadixSort.Order(context, column, order);
            Span<double> sorted = context.Arena.Take<double>(rows.Length);
            for (int rank = 0; rank < sorted.Length; rank++)
            {
                sorted[rank] = column[order[rank]];
            }

            ranks.Normalize(sorted, order, column);
            var bulk = new SplitChains(column, result.Steps / 2);
            result.Ess[index] = bulk.EffectiveSize(context) / share;
            if (!context.ShouldStop)
            {
                Span<double> distances = context.Arena.Take<double>(rows.Length);
                Span<int> foldedOrder = context.Arena.Take<int>(rows.Length);
                RankNormalizer.Fold(sorted, order, distances, foldedOrder);
                ranks.Normalize(distances, foldedOrder, column);
                result.RHat[index] = double.MaxNumber(bulk.RHat, new SplitChains(column, result.Steps / 2).RHat);
            }
        }
    }
}
