using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi;

public static partial class Stein
{
    /// <summary>Evaluates a target at points from another sampler, in parallel.</summary>
    /// <param name="target">The distribution.</param>
    /// <param name="points">n × d, in unconstrained coordinates. The result shares this memory.</param>
    /// <param name="options">Only the threads and the progress apply.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <returns>
    /// The points with their scores and log densities. Outside the support these are not finite, which other calls refuse.
    /// </returns>
    public static Draws Score(
        Target target, ReadOnlyMemory<double> points, SteinOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        var view = new DrawsView(points.Span, default, target.Dimension);
        Require.Finite(view.Points, view.Dimension, nameof(points));
        double[] scores = new double[points.Length], logDensities = new double[view.Count];
        using Lease lease = Rent();
        using Workspace.Call call = lease.Workspace.Enter("score", options ?? new(), cancellationToken);
        Scoring.Run(lease.Workspace.Context, target, view, scores, logDensities);
        return new(points, scores, view.Dimension, logDensities);
    }

    /// <summary>The values that users read, or the kept quantities, for each row of points.</summary>
    internal static double[] Constrain(Target target, ReadOnlySpan<double> points, bool isKept = false)
    {
        double[] values = new double[checked(points.Length / target.Dimension * (isKept ? target.KeptNames : target.Names).Count)];
        using Lease lease = Rent();
        using Workspace.Call call = lease.Workspace.Enter("constrain", new() { Threads = 1 }, default);
        Scoring.Constrain(lease.Workspace.Context, target, points, values, isKept);
        return values;
    }
}
