namespace SteinPi;

public static partial class Stein
{
    /// <summary>Finds the weights with the least kernel Stein discrepancy, and a certificate of how close they are.</summary>
    /// <example><code>WeightedDraws best = Stein.Weigh(draws);</code></example>
    /// <param name="draws">Points and scores.</param>
    /// <param name="options">The tolerance, the limits, the kernel, its geometry and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <returns>The draws whose weight is positive, in the order of their rows.</returns>
    /// <exception cref="ArgumentException">
    /// A value is not finite, the geometry cannot be fitted, or the memory limit is too low.
    /// </exception>
    public static WeightedDraws Weigh(Draws draws, WeighOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        double[] all = new double[draws.Count];
        return Keep(draws, all, lease.Workspace.Weigh(draws.View, all, options, cancellationToken), lease.Workspace);
    }

    /// <inheritdoc cref="Workspace.Calibrate"/>
    /// <returns>The draws whose weight is positive, in the order of their rows.</returns>
    /// <example><code>WeightedDraws weighted = Stein.Calibrate(draws);</code></example>
    public static WeightedDraws Calibrate(Draws draws, WeighOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        double[] all = new double[draws.Count];
        return Keep(draws, all, lease.Workspace.Calibrate(draws.View, all, options, cancellationToken), lease.Workspace);
    }

    /// <inheritdoc cref="Workspace.WeighGram"/>
    public static GramWeighingReport WeighGram(
        ReadOnlySpan<double> gram,
        ReadOnlySpan<double> linear,
        Span<double> weights,
        WeighOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent();
        return lease.Workspace.WeighGram(gram, linear, weights, options, cancellationToken);
    }

    private static WeightedDraws Keep(Draws draws, double[] all, in WeighingReport report, Workspace workspace)
    {
        int[] indices = new int[report.Support];
        double[] weights = new double[report.Support];
        for (int row = 0, kept = 0; row < all.Length; row++)
        {
            if (all[row] > 0)
            {
                (indices[kept], weights[kept]) = (row, all[row]);
                kept++;
            }
        }

        return new(draws, indices, weights)
        {
            Ksd = report.Ksd,
            Gap = report.Mode == WeighingMode.Calibrated && double.IsNaN(report.Gap) ? null : report.Gap,
            Distinct = report.Distinct,
            Status = report.Status,
            WarningDetails = workspace.WarningDetails,
        };
    }
}
