using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>
/// Replaces values by the normal quantiles of their ranks. A radix sort finds those, as it is quick and can be left part-way.
/// </summary>
internal readonly struct RankNormalizer(Arena arena, int count)
{
    private readonly Block<Entry> _sorted = arena.Take<Entry>(count), _spare = arena.Take<Entry>(count);

    /// <summary>Φ⁻¹ by Acklam's rational approximation, to a relative 1.2·10⁻⁹.</summary>
    public static double NormalQuantile(double probability)
    {
        double tail = Math.Min(probability, 1 - probability), centered = probability - 0.5;
        if (tail >= 0.02425)
        {
            return centered * Ratio(
                centered * centered,
                [-39.69683028665376, 220.9460984245205, -275.9285104469687, 138.3577518672690, -30.66479806614716, 2.506628277459239],
                [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1]);
        }

        return -Math.Sign(centered) * Ratio(
            Math.Sqrt(-2 * Math.Log(tail)),
            [-7.784894002430293e-3, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968, 2.938163982698783],
            [0, 7.784695709041462e-3, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1]);
    }

    /// <summary>scores ← Φ⁻¹((rank − ⅜)/(n + ¼)), where ties share their mean rank. Returns the median; NaN if out of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Normalize(Context context, ReadOnlySpan<double> values, Span<double> scores)
    {
        if (!TrySort(context, values))
        {
            return double.NaN;
        }

        ReadOnlySpan<Entry> sorted = _sorted;
        for (int first = 0, end = 0; first < count; first = end)
        {
            while (end < count && sorted[end].Key == sorted[first].Key)
            {
                end++;
            }

            double score = NormalQuantile(((first + 1.0 + end) / 2 - 0.375) / (count + 0.25));
            foreach (Entry entry in sorted[first..end])
            {
                scores[entry.Index] = score;
            }
        }

        return values[sorted[(count - 1) / 2].Index] / 2 + values[sorted[count / 2].Index] / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Ratio(double x, ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator)
    {
        double above = 0, below = 0;
        for (int i = 0; i < numerator.Length; i++)
        {
            (above, below) = (above * x + numerator[i], below * x + denominator[i]);
        }

        return above / below;
    }

    /// <summary>A stable counting sort on one byte of the keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByByte(ReadOnlySpan<Entry> source, Span<Entry> destination, int shift)
    {
        Span<int> next = stackalloc int[257];
        foreach (Entry entry in source)
        {
            next[(byte)(entry.Key >> shift) + 1]++;
        }

        for (int digit = 1; digit < 256; digit++)
        {
            next[digit] += next[digit - 1];
        }

        foreach (Entry entry in source)
        {
            destination[next[(byte)(entry.Key >> shift)]++] = entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySort(Context context, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < count; i++)
        {
            // With the sign bit flipped, and every bit of a negative, doubles order as unsigned integers. Adding zero turns −0 into +0.
            long bits = BitConverter.DoubleToInt64Bits(values[i] + 0.0);
            _sorted[i] = new((ulong)(bits ^ ((bits >> 63) | long.MinValue)), i);
        }

        for (int pass = 0; pass < sizeof(ulong); pass++)
        {
            context.ThrowIfCancelled();
            if (context.ShouldStop)
            {
                return false;
            }

            SortByByte(pass % 2 == 0 ? _sorted : _spare, pass % 2 == 0 ? _spare : _sorted, 8 * pass);
        }

        return true;
    }

    private readonly record struct Entry(ulong Key, int Index);
}
