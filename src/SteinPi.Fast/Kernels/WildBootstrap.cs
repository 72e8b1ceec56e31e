using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi.Kernels;

// BlockSums cuts the draws into 16 blocks of consecutive rows, and sums K between every two blocks. WildBootstrap then works on those
// sums alone.
//
// Only blocks that are not neighbours count. Under the null hypothesis, the kernel between independent draws has mean zero, and such
// blocks are nearly independent. Pairs within a block, or in neighbouring ones, have a mean that depends on the autocorrelation. A
// bootstrap would have to estimate that mean, and in many dimensions its bias would be larger than the statistic's spread. A block may
// straddle two chains, which does no harm, so the test need not know where the chains end.
//
// The bootstrap flips the blocks' signs. Each block's sum of features is nearly normal with mean zero, and so symmetric. The p-value is
// the share of 9,999 random flips, and the observed signs, whose statistic is at least the observed one. With so few blocks there is no
// bandwidth to choose. Twice as many gave no more power, and they held the level less well on slow chains.
//
// The statistic has two parts. With a long length scale, the kernel is mostly s_x·s_y, whose sum tests only whether the mean score is
// zero. Its noise would drown an error in spread or shape. The block sums are therefore split into their projection on the sums of
// s_x·s_y, and the rest. The statistic is the larger of the two totals, each divided by its own norm. No flip of signs changes the split
// or the norms, so the bootstrap stays valid.
//
// The test warns when neighbouring blocks have a correlation of 0.4 or more, or when one block's own sum is over 50 times the median
// block's.

/// <summary>
/// A goodness-of-fit test for dependent draws, on the kernel summed between long blocks of them that are not neighbours. Under the null
/// hypothesis such blocks are nearly independent with mean zero, so flipping their signs at random gives the sum's distribution.
/// </summary>
/// <remarks>
/// Near pairs are left out because their mean depends on the autocorrelation. Any bootstrap estimates that with a bias, which in many
/// dimensions is larger than the statistic's spread.
/// </remarks>
internal static class WildBootstrap
{
    // So few that each is long beside the chains' memory, with no bandwidth to choose. Twice as many are no more powerful.
    private const int Blocks = 16;
    private const int FarPairs = (Blocks - 1) * (Blocks - 2) / 2;
    private const int Replicates = 9999;

    // Beyond this correlation between neighbouring blocks, the test's size may be well above its level.
    private const double MostCorrelation = 0.4;

    // A block with this many times the median block's sum is no chance, and it swells the bootstrap's spread.
    private const double MostUnevenness = 50;

    public static FitTest Test(Context context, DrawsView draws, SteinOptions options, long seed)
    {
        if (draws.Count < Blocks)
        {
            throw new ArgumentException($"The test needs at least {Blocks} draws, but there are {draws.Count}.", nameof(draws));
        }

        (Matrix<double> kernel, Matrix<double> scores) = BlockSums.Of(context, draws, options, Blocks);
        Span<double> whole = stackalloc double[FarPairs], location = stackalloc double[FarPairs];
        double own = 0, neighbours = 0, far = 0;
        for (int b = 0, pair = 0; b < Blocks; b++)
        {
            own += kernel[b, b];
            neighbours += b > 0 ? kernel[b - 1, b] : 0;
            for (int a = 0; a < b - 1; a++, pair++)
            {
                far += whole[pair] = kernel[a, b];
                location[pair] = scores[a, b];
            }
        }

        return new()
        {
            PValue = PValue(whole, location, new(seed, 0)),
            Ksd = Discrepancy.Root(own + 2 * (neighbours + far)),
            IsUnreliable = WarnIfUnreliable(context, kernel, own / Blocks, neighbours / (Blocks - 1), far / FarPairs),
        };
    }

    /// <summary>Judges the blocks by their mean sums: with themselves, with their neighbours and with the rest.</summary>
    private static bool WarnIfUnreliable(Context context, Matrix<double> kernel, double own, double neighbours, double far)
    {
        Span<double> owns = stackalloc double[Blocks];
        for (int block = 0; block < Blocks; block++)
        {
            owns[block] = kernel[block, block];
        }

        owns.Sort();

        // Bias adds as much to far pairs as to near ones, so their mean is taken off.
        Concern? concern = owns[^1] > MostUnevenness * owns[Blocks / 2] ? Concern.TooUnevenToTest
            : neighbours - far >= MostCorrelation * (own - far) ? Concern.TooDependentToTest
            : null;
        if (concern is not null)
        {
            context.Warnings.Add(concern);
        }

        return concern is not null;
    }

    /// <summary>
    /// The noise of the mean score would drown an error in spread or shape. So the kernel is split into its part along the scores' and
    /// the rest, and the statistic is the larger of their sums, each over its own norm. No flip of signs changes the split.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double PValue(Span<double> whole, Span<double> location, RandomStream random)
    {
        Span<double> shape = whole, signs = stackalloc double[Blocks], flips = stackalloc double[FarPairs];
        Normalize(location);
        Vectors.AddScaled(-Vectors.Dot(whole, location), location, shape);
        Normalize(shape);

        flips.Fill(1);
        double statistic = Math.Max(Vectors.Dot(flips, location), Vectors.Dot(flips, shape));
        int asLarge = 1;
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            for (int b = 0, pair = 0; b < Blocks; b++)
            {
                signs[b] = double.CopySign(1, random.NextUniform() - 0.5);
                for (int a = 0; a < b - 1; a++)
                {
                    flips[pair++] = signs[a] * signs[b];
                }
            }

            asLarge += Math.Max(Vectors.Dot(flips, location), Vectors.Dot(flips, shape)) >= statistic ? 1 : 0;
        }

        return asLarge / (Replicates + 1.0);
    }

    /// <summary>Scales to a norm of 1, by way of the largest element so that no square overflows. Zeros stay as they are.</summary>
    private static void Normalize(Span<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        if (double.IsNormal(largest))
        {
            Vectors.Scale(1 / largest, values);
            Vectors.Scale(1 / Math.Sqrt(Vectors.Dot(values, values)), values);
        }
    }
}
