namespace SteinPi;

public static partial class Stein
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
    public static double Wasserstein(
        Draws first,
        Draws second,
        ReadOnlySpan<double> firstWeights = default,
        ReadOnlySpan<double> secondWeights = default,
        SteinOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        using Lease lease = Rent();
        return lease.Workspace.Wasserstein(first.View, second.View, firstWeights, secondWeights, options, cancellationToken);
    }

    /// <summary>The exact 1-Wasserstein distance from a result of weighing, thinning or sampling to equally weighted draws.</summary>
    /// <param name="result">The weighted draws.</param>
    /// <param name="reference">Draws of the same dimension, such as a long run's. Scores are not needed.</param>
    /// <param name="options">The threads and the progress. The kernel and its geometry play no part.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">The dimensions differ, or a value is not finite.</exception>
    public static double WassersteinToReference(
        WeightedDraws result, Draws reference, SteinOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(reference);
        double[] weights = new double[result.Draws.Count];
        foreach ((int row, double weight) in result.Indices.Zip(result.Weights))
        {
            weights[row] += weight;
        }

        return Wasserstein(result.Draws, reference, weights, [], options, cancellationToken);
    }
}
