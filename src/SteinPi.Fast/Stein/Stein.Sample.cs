using System.Diagnostics;
using SteinPi.Inference;
using SteinPi.Numerics;

namespace SteinPi;

public static partial class Stein
{
    /// <summary>
    /// Stein Π-importance sampling in one call: warms up parallel MALA chains, runs them, and weighs or thins their draws.
    /// </summary>
    /// <example>
    /// <code>
    /// Posterior posterior = Stein.Sample(model, SampleOptions.Quick);
    /// Console.WriteLine(posterior.IsReliable ? posterior["rate"].Mean : posterior.Warnings[0]);
    /// </code>
    /// </example>
    /// <param name="target">The distribution. An exception that it throws stops every chain and reaches the caller as thrown.</param>
    /// <param name="options">The chains, the method, the limits, the kernel and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">The density is not finite at the start, or the options do not suit the target.</exception>
    /// <exception cref="TimeoutException">The time limit passed before every chain had one draw.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled, or stopped early before every chain had one draw.</exception>
    public static Posterior Sample(Target target, SampleOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Lease lease = Rent();
        return lease.Workspace.SamplePosterior(target, options ?? new(), default, cancellationToken);
    }

    /// <summary>
    /// Brings a posterior up to date. It reweighs and calibrates the earlier draws, moves them when it must, and fits afresh when nothing
    /// else will do. <see cref="SamplingReport.Source"/> says which.
    /// </summary>
    /// <example><code>Posterior next = Stein.Update(Posterior.Load(stream), modelWithMoreData);</code></example>
    /// <param name="earlier">A posterior over the same parameters, with the same constraints.</param>
    /// <param name="target">The whole new posterior: with more data, a moved window or another prior.</param>
    /// <param name="options">
    /// By default <see cref="SampleOptions.Quick"/>, whose precision applies unless they set the chains or draws.
    /// </param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">The parameters have other names, or as for <see cref="Sample"/>.</exception>
    public static Posterior Update(
        Posterior earlier, Target target, SampleOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        using Lease lease = Rent();
        return lease.Workspace.SamplePosterior(target, options ?? SampleOptions.Quick, earlier.AsEarlier(target), cancellationToken);
    }

    /// <summary>Brings another sampler's draws up to date, in the same way.</summary>
    /// <param name="earlier">
    /// Points in the target's unconstrained coordinates, with log p of the posterior that they were drawn from. Without that they cannot
    /// be reweighed, and only say where to start.
    /// </param>
    /// <param name="target">The whole new posterior.</param>
    /// <param name="options">By default <see cref="SampleOptions.Quick"/>.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">The dimensions differ or a point is not finite, or as for <see cref="Sample"/>.</exception>
    public static Posterior UpdateDraws(
        Draws earlier, Target target, SampleOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        using Lease lease = Rent(earlier);
        SummaryOptions.RequireDimension(target, earlier.Dimension);
        Require.Finite(earlier.Points.Span, earlier.Dimension, nameof(earlier));
        Require.Finite(earlier.LogDensities.Span, 1, nameof(earlier.LogDensities));
        var draws = new Earlier(new(earlier.View, default), SamplerKind.Auto, null, isSound: true);
        return lease.Workspace.SamplePosterior(target, options ?? SampleOptions.Quick, draws, cancellationToken);
    }

    /// <summary>
    /// Runs every path that fits of this model may take, so that a new process has compiled them and meets its first deadline. Call it
    /// once, at start-up. It takes a second or two.
    /// </summary>
    /// <param name="target">A model of the shape that requests will have, with any plausible data.</param>
    /// <param name="options">The requests' options. By default <see cref="SampleOptions.Quick"/>.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    public static void WarmUp(Target target, SampleOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        SampleOptions unlimited = (options ?? SampleOptions.Quick) with { TimeLimit = null };
        (int width, int quantiles) = (target.Names.Count, unlimited.Quantiles.Length);
        Posterior posterior = Sample(target, unlimited, cancellationToken);
        using Lease lease = Rent();
        SamplerKind other = unlimited.Preset == SamplePreset.Published ? SamplerKind.Mala : SamplerKind.Nuts;
        foreach (SampleOptions path in new[] { unlimited, unlimited with { Sampler = other },
            unlimited with { Sampler = SamplerKind.Mala } })
        {
            // Each later run has half the time of the last, so as to be cut short at another stage.
            var clock = Stopwatch.StartNew();
            for (TimeSpan? limit = null; limit is not { TotalMilliseconds: < 0.2 }; limit = (limit ?? clock.Elapsed) / 2)
            {
                try
                {
                    SampleOptions timed = path with { TimeLimit = limit };
                    lease.Workspace.SampleDraws(
                        target, new Estimate[width], new Estimate[width], new Estimate[width * quantiles], new double[width], timed,
                            cancellationToken);
                    _ = lease.Workspace.WarningDetails;
                    _ = Update(posterior, target, timed, cancellationToken).Warnings;
                }
                catch (TimeoutException)
                {
                    break;
                }
            }
        }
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
