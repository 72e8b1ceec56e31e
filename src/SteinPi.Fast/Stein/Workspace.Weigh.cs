using SteinPi.Diagnostics;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Warnings;
using SteinPi.Weighting;

namespace SteinPi;

public sealed partial class Workspace
{
    private static readonly WeighOptions s_weighDefaults = new();

    /// <summary>Finds the weights with the least kernel Stein discrepancy, and a certificate of how close they are.</summary>
    /// <param name="draws">Points and scores.</param>
    /// <param name="weights">Receives one weight for each draw. A repeated state has all of its weight on its first row.</param>
    /// <param name="options">The tolerance, the limits, the kernel, its geometry and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">
    /// A value is not finite, the geometry cannot be fitted, or the memory limit is too low.
    /// </exception>
    public WeighingReport Weigh(
        DrawsView draws, Span<double> weights, WeighOptions? options = null, CancellationToken cancellationToken = default)
    {
        Require.Length(weights, draws.Count);
        CheckWarmStart(options ??= s_weighDefaults, draws.Count);
        using Call call = Enter("weigh", options, cancellationToken);
        Context.StopAfter(options.TimeLimit, options.StopEarly);
        WeighingReport report = Optimize(draws, weights, options);
        if (options.CheckResult)
        {
            Check.OfDraws(Context, draws, new([], weights, options.MaxPoints), Concern.WeightsDisagree);
        }

        return report;
    }

    /// <summary>Minimises wᵀKw − 2·zᵀw over weights that are not negative and sum to 1, for a kernel of your own.</summary>
    /// <param name="gram">K: n × n, symmetric and positive semi-definite. It may be singular.</param>
    /// <param name="linear">z, the kernel's mean embedding at each point. Empty for zeros, as with a Stein kernel.</param>
    /// <param name="weights">Receives the n weights.</param>
    /// <param name="options">The tolerance, the limits on time and memory, a warm start and the threads. The kernel is not read.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">
    /// K is not as described, a value is not finite, or <see cref="WeighOptions.MaxPoints"/> is set.
    /// </exception>
    public GramWeighingReport WeighGram(
        ReadOnlySpan<double> gram,
        ReadOnlySpan<double> linear,
        Span<double> weights,
        WeighOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        int n = Require.Positive(weights.Length);
        Require.Length(gram, (long)n * n);
        Require.Length(linear, linear.IsEmpty ? 0 : n);
        Require.Finite(gram, n);
        Require.Finite(linear, 1);
        CheckWarmStart(options ??= s_weighDefaults, n);
        if (options.MaxPoints < n)
        {
            throw new ArgumentException("MaxPoints applies to draws, not to a Gram matrix.", nameof(options));
        }

        using Call call = Enter("weigh", options, cancellationToken);
        Context.StopAfter(options.TimeLimit, options.StopEarly);
        GramWeighingReport report = GramWeigher.Weigh(Context, gram, linear, options, weights);
        Telemetry.RecordGap(report.Gap);
        return report;
    }

    private WeighingReport Optimize(DrawsView draws, Span<double> weights, WeighOptions options)
    {
        using Arena.Scope scope = Context.Arena.Open();
        PackedDraws packed = PackedDraws.Create(Context, draws, options);
        Block<double> merged = Context.Arena.Take<double>(packed.Rows.Count);
        Block<double> start = options.WarmStart.IsEmpty ? default : packed.Rows.Merge(Context.Arena, options.WarmStart.Span);
        WeighingReport report = Weigher.Weigh(Context, packed.Points, options, merged, packed.Rows.Merge(Context.Arena), start);
        Scatter(packed.Rows, merged, weights);
        Telemetry.RecordGap(report.Gap);
        return report;
    }

    private static void Scatter(in DistinctRows rows, ReadOnlySpan<double> merged, Span<double> weights)
    {
        weights.Clear();
        for (int state = 0; state < merged.Length; state++)
        {
            weights[rows.FirstRows[state]] = merged[state];
        }
    }

    private static void CheckWarmStart(WeighOptions options, int count)
    {
        if (!options.WarmStart.IsEmpty)
        {
            Require.Length(options.WarmStart.Span, count, nameof(options.WarmStart));
            Require.Weights(options.WarmStart.Span, nameof(options.WarmStart));
        }
    }
}
