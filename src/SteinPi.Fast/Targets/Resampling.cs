using SteinPi.Numerics;

namespace SteinPi;

/// <summary>Turns weights into equally weighted picks.</summary>
internal static class Resampling
{
    // Chains take a seed's streams from 0 upwards, and a user may well give both the same seed.
    private const long Stream = long.MinValue;

    /// <summary>
    /// Systematic resampling: a position with a share w of the weight is picked ⌊count·w⌋ or ⌈count·w⌉ times, and count·w times on average.
    /// The picks are then shuffled, so that any run of them is a fair sample too.
    /// </summary>
    /// <returns>Positions in <paramref name="weights"/>.</returns>
    public static int[] Pick(ReadOnlySpan<double> weights, int count, long seed)
    {
        Require.Positive(count);
        Require.Weights(weights);
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        var random = new RandomStream(seed, Stream);
        int[] picks = new int[count];
        double offset = random.NextUniform(), reached = weights[0];
        for (int i = 0, position = 0, last = weights.LastIndexOfAnyExcept(0); i < count; i++)
        {
            while (position < last && reached <= (i + offset) / count * total)
            {
                reached += weights[++position];
            }

            int place = (int)(random.NextUniform() * (i + 1));
            picks[i] = picks[place];
            picks[place] = position;
        }

        return picks;
    }
}
