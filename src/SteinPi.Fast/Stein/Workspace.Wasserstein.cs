using SteinPi.Diagnostics;
using SteinPi.Numerics;

namespace SteinPi;

public sealed partial class Workspace
{
    /// <summary>The exact 1-Wasserstein distance (Euclidean) between two weighted samples, in O((n + m)·d) memory.</summary>
    /// <remarks>Rounding leaves an error of about 10⁻¹² of the diameter of the points that have a weight, at most.</remarks>
    /// <param name="first">One sample. Scores are not needed.</param>
    /// <param name="second">The other, of the same dimension.</param>
    /// <param name="firstWeights">One for each draw, none negative. They are divided by their sum. By default equal.</param>
    /// <param name="secondWeights">Likewise for the second.</param>
    /// <param name="options">The threads and the progress. The kernel and its geometry play no part.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">The dimensions differ, a value is not finite, or a weight is negative.</exception>
    public double Wasserstein(
        DrawsView first,
        DrawsView second,
        ReadOnlySpan<double> firstWeights = default,
        ReadOnlySpan<double> secondWeights = default,
        SteinOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        RequireSample(first, firstWeights, nameof(first), nameof(firstWeights));
        RequireSample(second, secondWeights, nameof(second), nameof(secondWeights));
        if (first.Dimension != second.Dimension)
        {
            throw new ArgumentException(
                $"The first sample has dimension {first.Dimension} but the second has {second.Dimension}.", nameof(second));
        }

        using Call call = Enter("wasserstein", options ?? s_defaults, cancellationToken);
        Cloud from = Cloud.Gather(Context, first, firstWeights), to = Cloud.Gather(Context, second, secondWeights);
        return Diagnostics.Wasserstein.Distance(Context, from, to);
    }

    private static void RequireSample(DrawsView draws, ReadOnlySpan<double> weights, string drawsName, string weightsName)
    {
        ArgumentOutOfRangeException.ThrowIfZero(draws.Count, drawsName);
        Require.Finite(draws.Points, draws.Dimension, drawsName);
        if (!weights.IsEmpty)
        {
            Require.Length(weights, draws.Count, weightsName);
            Require.Weights(weights, weightsName);
        }
    }
}
