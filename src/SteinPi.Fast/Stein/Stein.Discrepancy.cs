namespace SteinPi;

public static partial class Stein
{
    /// <inheritdoc cref="Workspace.Discrepancy"/>
    /// <example><code>double ksd = Stein.Discrepancy(draws);</code></example>
    public static double Discrepancy(Draws draws, SteinOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        return lease.Workspace.Discrepancy(draws.View, options, cancellationToken);
    }

    /// <inheritdoc cref="Workspace.WeightedDiscrepancy"/>
    public static double WeightedDiscrepancy(
        Draws draws, ReadOnlySpan<double> weights, SteinOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        return lease.Workspace.WeightedDiscrepancy(draws.View, weights, options, cancellationToken);
    }

    /// <summary>The discrepancy of the first draw, of the first two, and so on, under the geometry of them all.</summary>
    public static double[] CumulativeDiscrepancy(Draws draws, SteinOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        double[] ksd = new double[draws.Count];
        lease.Workspace.CumulativeDiscrepancy(draws.View, ksd, options, cancellationToken);
        return ksd;
    }

    /// <inheritdoc cref="Workspace.TestFit"/>
    public static FitTest TestFit(Draws draws, SteinOptions? options = null, long seed = 0, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        return lease.Workspace.TestFit(draws.View, options, seed, cancellationToken);
    }

    /// <summary>The kernel between every two draws: a symmetric n × n matrix.</summary>
    public static double[] Gram(Draws draws, SteinOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        if ((long)draws.Count * draws.Count > Array.MaxLength)
        {
            throw new ArgumentException($"The Gram matrix of {draws.Count} draws does not fit in an array.", nameof(draws));
        }

        double[] gram = new double[draws.Count * draws.Count];
        lease.Workspace.Gram(draws.View, gram, options, cancellationToken);
        return gram;
    }

    /// <summary>Fits the options' geometry to these draws, so that others can be measured with the same kernel.</summary>
    public static FittedGeometry FitGeometry(Draws draws, SteinOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent(draws);
        return lease.Workspace.FitGeometry(draws.View, options, cancellationToken);
    }

    /// <summary>How many of the draws differ, in point or score. A rejected MCMC proposal repeats a state.</summary>
    internal static int CountDistinct(Draws draws)
    {
        using Lease lease = Rent(draws);
        return lease.Workspace.CountDistinct(draws.View);
    }

    /// <summary>k(x, x) and its gradient at one point: what another sampler needs in order to run on Π ∝ p·√k(x, x).</summary>
    /// <param name="target">Supplies the score, and a Hessian-vector product or its finite difference.</param>
    /// <param name="point">x.</param>
    /// <param name="gradient">Receives ∇k(x, x).</param>
    /// <param name="kernel">The kernel family.</param>
    /// <param name="geometry">Its geometry.</param>
    public static double Diagonal(
        Target target, ReadOnlySpan<double> point, Span<double> gradient, SteinKernel kernel, FittedGeometry geometry)
    {
        using Lease lease = Rent();
        return lease.Workspace.Diagonal(target, point, gradient, kernel, geometry);
    }
}
