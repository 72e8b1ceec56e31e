using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Lists of points.</summary>
internal static class Indices
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block<int> Range(Arena arena, int first, int count)
    {
        Block<int> indices = arena.Take<int>(count);
        for (int i = 0; i < count; i++)
        {
            indices[i] = first + i;
        }

        return indices;
    }

    /// <summary>Every point once: first <paramref name="count"/> that are evenly spaced, then the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block<int> EvenlySpacedFirst(Arena arena, int total, int count)
    {
        Block<int> indices = arena.Take<int>(total);
        for (int i = 0, chosen = 0; i < total; i++)
        {
            bool isChosen = (long)chosen * total < (i + 1L) * count;
            indices[isChosen ? chosen++ : count + i - chosen] = i;
        }

        return indices;
    }

    /// <summary>The points with a positive weight, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block<int> Positive(Arena arena, ReadOnlySpan<double> weights)
    {
        Block<int> indices = arena.Take<int>(weights.Length);
        int count = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            indices[count] = i;
            count += weights[i] > 0 ? 1 : 0;
        }

        return indices.Slice(0, count);
    }

    /// <summary>The points with a positive weight, the heaviest first.</summary>
    public static Block<int> ByWeight(Arena arena, ReadOnlySpan<double> weights)
    {
        Block<int> indices = Positive(arena, weights);
        using Arena.Scope scope = arena.Open();
        Span<double> keys = arena.Take<double>(indices.Length);
        for (int k = 0; k < keys.Length; k++)
        {
            keys[k] = Key(weights[indices[k]], indices[k]);
        }

        return Best(keys, keys.Length, indices);
    }

    /// <summary>A number that sorts by descending merit, with the point riding in the bits that are too low to matter.</summary>
    public static double Key(double merit, int point) =>
        BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(-Math.Min(merit, double.MaxValue)) & ~0xFFFFFFFFL) | (uint)point);

    /// <summary>The points of the best keys, at most so many and the best first, written into the given room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block<int> Best(Span<double> keys, int most, Block<int> room)
    {
        if (keys.Length > most)
        {
            OrderStatistic.Select(keys, most);
            keys = keys[..most];
        }

        keys.Sort();
        for (int k = 0; k < keys.Length; k++)
        {
            room[k] = (int)BitConverter.DoubleToInt64Bits(keys[k]);
        }

        return room.Slice(0, keys.Length);
    }
}
