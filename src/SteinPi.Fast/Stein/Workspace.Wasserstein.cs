using SteinPi.Diagnostics;
using SteinPi.Numerics;

namespace SteinPi;

public sealed partial class Workspace
{
    internal double Wasserstein(
        DrawsView first, DrawsView second, ReadOnlySpan<double> firstWeights, ReadOnlySpan<double> secondWeights,
        SteinOptions? options, CancellationToken cancellationToken)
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
