using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>
/// Orders values in linear time: by counting on their leading bits, and then by comparison among the few that share those.
/// </summary>
internal static class RadixSort
{
    private const int KeyBits = 33;
    private const int IndexBits = 64 - KeyBits;
    private const int FewValues = 1024;

    /// <summary>order ← the positions of the values from least to greatest. None may be NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Order(Context context, ReadOnlySpan<double> values, Span<int> order)
    {
        using Arena.Scope scope = context.Arena.Open();
        Span<ulong> sorted = context.Arena.Take<ulong>(values.Length), spare = context.Arena.Take<ulong>(values.Length);

        // Measured from one of their number, narrowly spread values far from zero differ in their leading bits.
        double origin = double.IsFinite(values[values.Length / 2]) ? values[values.Length / 2] : 0;
        for (int i = 0; i < values.Length; i++)
        {
            // With the sign bit flipped, and every bit of a negative, doubles order as unsigned integers. Adding zero turns −0 into +0.
            long bits = BitConverter.DoubleToInt64Bits(values[i] - origin + 0.0);
            sorted[i] = (ulong)(bits ^ ((bits >> 63) | long.MinValue)) >> IndexBits << IndexBits | (uint)i;
        }

        int digitBits = values.Length < FewValues ? 7 : 11;
        Span<int> next = context.Arena.Take<int>(1 << digitBits);
        for (int shift = IndexBits; shift < 64; shift += digitBits)
        {
            context.ThrowIfCancelled();
            SortByDigit(sorted, spare, shift, next);
            Span<ulong> done = spare;
            spare = sorted;
            sorted = done;
        }

        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            do
            {
                order[end] = (int)(sorted[end] & int.MaxValue);
            }
            while (++end < sorted.Length && sorted[end] >> IndexBits == sorted[first] >> IndexBits);

            if (end > first + 1)
            {
                SortTies(context.Arena, values, order[first..end]);
            }
        }
    }

    /// <summary>A stable counting sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByDigit(ReadOnlySpan<ulong> source, Span<ulong> destination, int shift, Span<int> next)
    {
        int mask = next.Length - 1;
        next.Clear();
        foreach (ulong entry in source)
        {
            next[(int)(entry >> shift) & mask]++;
        }

        for (int digit = 0, total = 0; digit < next.Length; digit++)
        {
            (next[digit], total) = (total, total + next[digit]);
        }

        foreach (ulong entry in source)
        {
            destination[next[(int)(entry >> shift) & mask]++] = entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortTies(Arena arena, ReadOnlySpan<double> values, Span<int> order)
    {
        int rising = 1;
        while (rising < order.Length && values[order[rising - 1]] <= values[order[rising]])
        {
            rising++;
        }

        if (rising < order.Length)
        {
            using Arena.Scope scope = arena.Open();
            Span<double> keys = arena.Take<double>(order.Length);
            for (int i = 0; i < order.Length; i++)
            {
                keys[i] = values[order[i]];
            }

            keys.Sort(order);
        }
    }
}
