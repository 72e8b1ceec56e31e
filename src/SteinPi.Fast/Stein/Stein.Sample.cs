namespace SteinPi;

public static partial class Stein
{
    /// <summary>
    /// Stein Π-importance sampling in one call: warms up parallel MALA chains, runs them, and weighs or thins their draws.
    /// </summary>
    /// <param name="target">The distribution. An exception that it throws stops every chain and reaches the caller as thrown.</param>
    /// <param name="options">The chains, the method, the limits, the kernel and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">The density is not finite at the start, or the options do not suit the target.</exception>
    /// <exception cref="TimeoutException">The time limit passed before every chain had one draw.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled, or stopped early before every chain had one draw.</exception>
    public static Posterior Sample(Target target, SampleOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent();
        return lease.Workspace.SamplePosterior(target, options, cancellationToken);
    }

    /// <summary>Warm-up and the chains alone, with no post-processing, diagnostics or warnings.</summary>
    /// <returns>The chains one after another, with log p and the scores of P whatever their invariant distribution.</returns>
    /// <inheritdoc cref="Sample"/>
    public static Draws RunChains(Target target, SampleOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent();
        return lease.Workspace.RunChains(target, options, cancellationToken);
    }
}
