using SteinPi.Estimation;
using SteinPi.Inference;
using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi;

public static partial class Stein
{
    private const int RowsToCompare = 8;

    /// <summary>The logarithm of the evidence, or marginal likelihood, after any sampler.</summary>
    /// <example>
    /// <code>double logBayesFactor = Stein.LogEvidence(first, firstModel).Value - Stein.LogEvidence(second, secondModel).Value;</code>
    /// </example>
    /// <param name="posterior">A fit of the model.</param>
    /// <param name="target">The model. Every prior must be normalised, a truncated one too. A Stan model's constants are put back.</param>
    /// <param name="options">Only the seed, the threads and the progress apply.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">The posterior is improper, or is not this model's.</exception>
    public static MarginalLikelihood LogEvidence(
        Posterior posterior, Target target, SampleOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        posterior.RequireParametersOf(target);
        if ((posterior.Report.Reasons & Reasons.Improper) != 0)
        {
            throw new ArgumentException("The posterior is improper, so it has no evidence.", nameof(posterior));
        }

        using Lease lease = Rent();
        using Workspace.Call call = lease.Workspace.Enter("evidence", options ??= new(), cancellationToken);
        Context context = lease.Workspace.Context;
        ReadOnlySpan<double> point = posterior.Chains.View.Point(0);
        double constant = DroppedConstant(posterior.Chains.View, target);

        // One t cannot stand for several modes, and tempering has found their sum already.
        bool isMultimodal = (posterior.Report.Reasons & Reasons.SeparatedModes) != 0;
        Estimate log = posterior.TemperedEvidence is { } tempered && isMultimodal
            ? tempered
            : Bridge.Run(context, target.Prepare(context, point), posterior.Evidence, options.Seed);
        log = posterior.TemperedEvidence is { } other && !(log.StandardError < other.StandardError) ? other : log;

        List<SteinWarning> warnings = [.. posterior.WarningDetails];
        warnings.AddRange(target.FindUnnormalized(point) is [_, ..] names ? [Concern.NotNormalized.Describe(names)] : []);
        if (!(log.StandardError < Thresholds.DoubtfulEvidenceError))
        {
            warnings.Add(Concern.EvidenceInDoubt.Describe([], log.StandardError));
        }

        return new(log with { Value = log.Value + constant }, warnings);
    }

    /// <summary>Some of the rows that have weight, in the order of the chains, with their base weights.</summary>
    internal static (int[] Rows, double[] Weights) InOrder(in Evidence evidence, int most)
    {
        using Lease lease = Rent();
        using Workspace.Call call = lease.Workspace.Enter("loo", new(), default);
        Batches batches = evidence.Batch(lease.Workspace.Context).Thin(lease.Workspace.Context.Arena, most);
        return ([.. batches.Rows.Span], [.. batches.Weights.Span]);
    }

    /// <summary>What a whole log density has over the one that was sampled. It refuses draws that were not this target's.</summary>
    private static double DroppedConstant(DrawsView draws, Target target)
    {
        double[] score = new double[draws.Dimension];
        for (int i = 0; i < RowsToCompare; i++)
        {
            int row = (int)((long)i * draws.Count / RowsToCompare);
            (double then, double now) = (draws.LogDensities[row], target.LogDensity(draws.Point(row), score));
            if (!(Math.Abs(now - then) <= 1e-6 + (1e-9 * Math.Abs(then))))
            {
                throw new ArgumentException(
                    $"The posterior was fitted to another model or other data: log p at one of its draws was {then}, and is now {now}.",
                    nameof(target));
            }
        }

        return target.DroppedConstant(draws.Point(0));
    }
}
