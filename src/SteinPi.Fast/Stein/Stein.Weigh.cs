namespace SteinPi;

public static partial class Stein
{
    /// <summary>Finds the weights with the least kernel Stein discrepancy, with a certificate of that, or calibrated ones.</summary>
    /// <param name="draws">Points and scores.</param>
    /// <param name="options">The method, the tolerance, the limits, the kernel, its geometry and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <returns>The draws whose weight is positive, in the order of their rows.</returns>
    /// <exception cref="ArgumentException">
    /// A value is not finite, the geometry cannot be fitted, or the memory limit is too low.
    /// </exception>
    public static WeightedDraws Weigh(Draws draws, WeighOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        double[] all = new double[draws.Count];
        WeighingReport report = lease.Workspace.Weigh(draws.View, all, options, cancellationToken);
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
            Gap = double.IsNaN(report.Gap) && report.Mode == WeighingMode.Calibrated ? null : report.Gap,
            Distinct = report.Distinct,
            Status = report.Status,
            WarningDetails = lease.Workspace.WarningDetails,
        };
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
}
