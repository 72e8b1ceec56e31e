using System.Runtime.CompilerServices;
using SteinPi.Estimation;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>
/// The rank-normalised R-hat of each column, the larger of the bulk's and the folded draws', and its bulk and tail effective sample
/// sizes. They are NaN for a column that is constant or not finite, for chains too short to compare, and once time has run out.
/// </summary>
/// <param name="RHat">One for each column: split, or nested where the chains are many and short or come in superchains.</param>
/// <param name="Ess">One for each column.</param>
/// <param name="TailEss">One for each column: the lesser of those of the 5% and the 95% quantiles.</param>
/// <param name="Compared">How many half-chains or superchains R-hat compares. It is 0 if the chains are too short for either.</param>
internal readonly record struct Mixing(Block<double> RHat, Block<double> Ess, Block<double> TailEss, int Compared)
{
    public const int FewestSteps = 4;

    // So many chains can stand in for length. With fewer steps than the second figure, split R-hat is large however sound they are.
    private const int ManyChains = 16, ShortChain = 100;

    // Chains with no superchains of their own are cut into about so many.
    private const int UsualSuperchains = 4;

    public bool IsMeasurable => Compared > 0;

    /// <summary>The largest R-hat that is a number, or NaN.</summary>
    public double WorstRHat => Reduce(RHat, largest: true);

    /// <summary>The smallest effective size that is a number, or NaN.</summary>
    public double WorstEss => Reduce(Ess, largest: false);

    /// <summary>
    /// Diagnoses a row-major matrix. It compares as much of each chain as the shortest has, and scales the sizes up to them all.
    /// </summary>
    public static unsafe Mixing Measure(Context context, ReadOnlySpan<double> values, int width, in ChainLayout layout)
    {
        int steps = int.MaxValue;
        foreach (int length in layout.Lengths.Span)
        {
            steps = Math.Min(steps, length);
        }

        bool hasSuperchains = layout.InSuperchain > 1 && layout.Count > layout.InSuperchain;
        int nesting = hasSuperchains ? layout.InSuperchain : layout.Count >= ManyChains && steps < ShortChain
            ? layout.Count / UsualSuperchains : 0;
        int compared = nesting > 0 ? layout.Count / nesting : steps >= FewestSteps ? 2 * layout.Count : 0;
        Block<double> all = context.Arena.Take<double>(3L * width);
        all.Span.Fill(double.NaN);
        var mixing = new Mixing(all.Slice(0, width), all.Slice(width, width), all.Slice(2 * width, width), compared);
        if (compared > 0 && !context.ShouldStop)
        {
            using Arena.Scope scope = context.Arena.Open();
            Block<int> rows = Halves(context.Arena, layout.Lengths, steps);
            fixed (double* pinned = values)
            {
                double share = (double)steps * layout.Count * width / values.Length;
                var shape = new ShortChains(layout.Count, rows.Length / layout.Count, nesting, hasSuperchains);
                context.ForEach(width, new Diagnose(
                    new(pinned, values.Length, width), rows, new(context.Arena, rows.Length), mixing, share, shape), "diagnosing");
            }
        }

        return mixing;
    }

    /// <summary>The rows of the halves of each chain's last steps, without an odd number's middle draw unless it is the only one.</summary>
    private static Block<int> Halves(Arena arena, ReadOnlySpan<int> lengths, int steps)
    {
        int half = steps / 2, kept = Math.Max(2 * half, 1), count = 0, end = 0;
        Block<int> rows = arena.Take<int>((long)kept * lengths.Length);
        foreach (int length in lengths)
        {
            end += length;
            for (int step = 0; step < kept; step++)
            {
                rows[count++] = end - (step < half ? steps : kept) + step;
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

    private readonly struct Diagnose(Table values, Block<int> rows, RankNormalizer ranks, Mixing result, double share, ShortChains shape)
        : ITask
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

            Span<int> order = context.Arena.Take<int>(rows.Length), foldedOrder = context.Arena.Take<int>(rows.Length);
            RadixSort.Order(context, column, order);
            Span<double> sorted = context.Arena.Take<double>(rows.Length), distances = context.Arena.Take<double>(rows.Length);
            for (int rank = 0; rank < sorted.Length; rank++)
            {
                sorted[rank] = column[order[rank]];
            }

            ranks.Normalize(sorted, order, column);
            (double bulk, result.Ess[index]) = Compare(context, column, hasSize: true);
            if (!context.ShouldStop)
            {
                RankNormalizer.Fold(sorted, order, distances, foldedOrder);
                ranks.Normalize(distances, foldedOrder, column);
                result.RHat[index] = double.MaxNumber(bulk, Compare(context, column, hasSize: false).RHat);
                result.TailEss[index] =
                    double.MinNumber(SizeOfTail(context, sorted, order, 0.05, column), SizeOfTail(context, sorted, order, 0.95, column));
            }
        }

        private double SizeOfTail(
            Context context, ReadOnlySpan<double> sorted, ReadOnlySpan<int> order, double probability, Block<double> column)
        {
            double edge = sorted[(int)(probability * (sorted.Length - 1))];
            column.Span.Clear();
            for (int rank = 0; rank < sorted.Length && sorted[rank] <= edge; rank++)
            {
                column[order[rank]] = 1;
            }

            return edge == sorted[^1] ? double.NaN : Compare(context, column, hasSize: true).Ess;
        }

        /// <summary>It overwrites the series.</summary>
        private (double RHat, double Ess) Compare(Context context, Block<double> series, bool hasSize)
        {
            (double nested, double spread) = shape.IsNested ? shape.Compare(series) : default;
            if (shape.IsTooShortForLags)
            {
                return (nested, spread / share);
            }

            var halves = new SplitChains(series, shape.Steps / 2);
            return (shape.IsNested ? nested : halves.RHat, hasSize ? halves.EffectiveSize(context) / share : double.NaN);
        }
    }
}
