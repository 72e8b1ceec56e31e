using SteinPi.Numerics;

namespace SteinPi;

public static partial class Stein
{
    /// <summary>Picks m equally weighted draws with a low kernel Stein discrepancy, in O(n·m·d) time and O(n·d) memory.</summary>
    /// <example><code>WeightedDraws few = Stein.Thin(draws, 200, new() { Method = ThinningMethod.Representative });</code></example>
    /// <param name="draws">Points and scores.</param>
    /// <param name="count">m. It may exceed n.</param>
    /// <param name="options">The method, the kernel, its geometry and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">A value is not finite, the geometry cannot be fitted, or too few draws are distinct.</exception>
    public static WeightedDraws Thin(Draws draws, int count, ThinOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        int[] picks = new int[Require.Positive(count)];
        ThinningReport report = lease.Workspace.Thin(draws.View, picks, options, cancellationToken);
        return new(draws, picks, [.. Enumerable.Repeat(1.0 / count, count)])
        {
            Ksd = report.Ksd,
            Distinct = report.Distinct,
            Status = SteinStatus.Completed,
            WarningDetails = lease.Workspace.WarningDetails,
        };
    }
}
