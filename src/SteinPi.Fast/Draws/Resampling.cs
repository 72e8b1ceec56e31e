using SteinPi.Numerics;

namespace SteinPi;

/// <summary>Turns weights into equally weighted picks.</summary>
internal static class Resampling
{
    // Chains take a seed's streams from 0 upwards, and a user may well give both the same seed.
    private const long Stream = long.MinValue;

    /// <inheritdoc cref="Pick(ReadOnlySpan{double}, Span{int}, ref RandomStream)"/>
    /// <returns>Positions in <paramref name="weights"/>.</returns>
    public static int[] Pick(ReadOnlySpan<double> weights, int count, long seed)
    {
        Require.Positive(count);
        int[] picks = new int[count];
        Pick(weights, picks, seed);
        return picks;
    }

    /// <inheritdoc cref="Pick(ReadOnlySpan{double}, Span{int}, ref RandomStream)"/>
    public static void Pick(ReadOnlySpan<double> weights, Span<int> picks, long seed)
    {
        Require.Weights(weights);
        var random = new RandomStream(seed, Stream);
        Pick(weights, picks, ref random);
    }

    /// <summary>
    /// Systematic resampling: a position with a share w of the weight is picked ⌊count·w⌋ or ⌈count·w⌉ times, and count·w times on average.
    /// The picks are then shuffled, so that any run of them is a fair sample too.
    /// </summary>
    public static void Pick(ReadOnlySpan<double> weights, Span<int> picks, ref RandomStream random)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        double offset = random.NextUniform(), reached = weights[0];
        for (int i = 0, position = 0, last = weights.LastIndexOfAnyExcept(0); i < picks.Length; i++)
        {
            while (position < last && reached <= (i + offset) / picks.Length * total)
            {
                reached += weights[++position];
            }

            int place = (int)(random.NextUniform() * (i + 1));
            picks[i] = picks[place];
            picks[place] = position;
        }
    }
}
