using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>Replaces values by the normal quantiles of their ranks, which are the same for every column and so are found once.</summary>
internal readonly struct RankNormalizer
{
    // Φ⁻¹((rank − ⅜)/(n + ¼)) at the whole and half ranks up to the median. The rest are their negatives.
    private readonly Block<double> _quantiles;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RankNormalizer(Arena arena, int count)
    {
        _quantiles = arena.Take<double>(count);
        for (int i = 0; i < count; i++)
        {
            _quantiles[i] = Probit.Quantile((i / 2.0 + 0.625) / (count + 0.25));
        }
    }

    /// <summary>scores ← the normal quantile of each value's rank, where ties share their mean rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normalize(ReadOnlySpan<double> sorted, ReadOnlySpan<int> order, Span<double> scores)
    {
        for (int first = 0, end = 0, count = sorted.Length; first < count; first = end)
        {
            while (end < count && sorted[end] == sorted[first])
            {
                end++;
            }

            long twiceRank = (long)first + end - 1;
            double score = twiceRank < count ? _quantiles[(int)twiceRank] : -_quantiles[(int)(2L * count - 2 - twiceRank)];
            foreach (int index in order[first..end])
            {
                scores[index] = score;
            }
        }
    }

    /// <summary>Orders the distances from the median, by merging the values below it with those above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fold(ReadOnlySpan<double> sorted, ReadOnlySpan<int> order, Span<double> distances, Span<int> foldedOrder)
    {
        double median = sorted[(sorted.Length - 1) / 2] / 2 + sorted[sorted.Length / 2] / 2;
        for (int i = 0, above = sorted.Length / 2, below = above - 1; i < sorted.Length; i++)
        {
            int next = above == sorted.Length || (below >= 0 && median - sorted[below] < sorted[above] - median) ? below-- : above++;
            (distances[i], foldedOrder[i]) = (Math.Abs(sorted[next] - median), order[next]);
        }
    }
}
