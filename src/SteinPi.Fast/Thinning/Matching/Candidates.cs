using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>The states that may be picked: all that have weight, or a sample of them in proportion to it.</summary>
/// <param name="Rows">The first row of each.</param>
/// <param name="Weights">What each stands for. They sum to about 1.</param>
internal readonly record struct Candidates(Block<int> Rows, Block<double> Weights)
{
    public int Count => Rows.Length;

    /// <summary>
    /// Takes each state with the chance min(1, weight/threshold), by the pivotal method of Deville and Tillé (1998). That spreads the
    /// sample along the chains as a fixed stride would, but cannot fall into step with interleaved chains.
    /// </summary>
    /// <param name="context">Its arena holds the result.</param>
    /// <param name="rows">The first row of each state.</param>
    /// <param name="weights">The weight of each state. They sum to 1.</param>
    /// <param name="most">The size of the sample, if so many states have weight.</param>
    /// <param name="fewest">States with no weight make up this number.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Candidates Choose(Context context, ReadOnlySpan<int> rows, ReadOnlySpan<double> weights, int most, int fewest)
    {
        int room = Math.Min(most + 1, rows.Length), count = 0, held = -1;
        var chosen = new Candidates(context.Arena.Take<int>(room), context.Arena.Take<double>(room));
        int weighted = weights.Length - weights.Count(0), spare = fewest - weighted;
        double threshold = weighted <= most ? 0 : Threshold(context, weights, most), heldChance = 0;
        var random = new RandomStream(seed: 0, stream: 0);
        for (int state = 0; state < rows.Length && count < room; state++)
        {
            if (weights[state] > 0 ? weights[state] >= threshold : spare-- > 0)
            {
                (chosen.Rows[count], chosen.Weights[count++]) = (rows[state], weights[state]);
            }
            else if (weights[state] > 0)
            {
                // The held state and this one compete. The winner is taken if their chances make a whole; else it holds both.
                double chance = weights[state] / threshold, both = heldChance + chance, uniform = random.NextUniform();
                bool heldWins = both < 1 ? uniform * both < heldChance : uniform * (2 - both) < 1 - chance;
                (int winner, int loser) = heldWins ? (held, state) : (state, held);
                (held, heldChance) = both < 1 ? (winner, both) : (loser, both - 1);
                if (both >= 1)
                {
                    (chosen.Rows[count], chosen.Weights[count++]) = (rows[winner], threshold);
                }
            }
        }

        return new(chosen.Rows.Slice(0, count), chosen.Weights.Slice(0, count));
    }

    /// <summary>The weight at which the chances sum to half a state more than <paramref name="size"/>, which absorbs rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Threshold(Context context, ReadOnlySpan<double> weights, int size)
    {
        double threshold = double.PositiveInfinity;
        while (true)
        {
            context.ThrowIfCancelled();
            (int certain, double rest) = (0, 0);
            foreach (double weight in weights)
            {
                (certain, rest) = weight >= threshold ? (certain + 1, rest) : (certain, rest + weight);
            }

            double lower = rest / (size + 0.5 - certain);
            if (!(lower < threshold && lower > 0))
            {
                return threshold;
            }

            threshold = lower;
        }
    }
}
