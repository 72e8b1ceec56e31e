using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;
using SteinPi.Warnings;

namespace SteinPi;

public sealed partial class Workspace
{
    // A stream fits its coefficients anew for each block, so it can afford fewer.
    private const int FeaturesInBlock = 640;

    private static readonly SummaryOptions s_summaryDefaults = new();

    /// <summary>Estimates means, standard deviations and quantiles with their errors. Look at <see cref="Warnings"/> too.</summary>
    /// <param name="draws">Points and, if there are any, scores, in the order that they were drawn.</param>
    /// <param name="values">
    /// The quantities to summarise, a row for each draw. If empty they are the coordinates, or the values of
    /// <see cref="SummaryOptions.Target"/>.
    /// </param>
    /// <param name="mean">Receives the mean of each quantity.</param>
    /// <param name="standardDeviation">Receives the standard deviation of each.</param>
    /// <param name="quantiles">Receives a row for each quantity, with one for each probability. It may be empty.</param>
    /// <param name="options">The chains, the probabilities, the limits and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">A point or a score is not finite, or the shapes do not agree.</exception>
    public SummaryReport Summarize(
        DrawsView draws, ReadOnlySpan<double> values, Span<Estimate> mean, Span<Estimate> standardDeviation, Span<Estimate> quantiles,
        SummaryOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= s_summaryDefaults;
        Require.Length(values, values.IsEmpty ? 0 : (long)draws.Count * mean.Length);
        int width = !values.IsEmpty ? mean.Length : options.Target?.Names.Count ?? draws.Dimension;
        Analysis.RequireRoom(width, options.Quantiles.Length, mean, standardDeviation, quantiles);
        using Call call = Enter("summarize", options, cancellationToken);
        Context.Warnings.QuantityNames = values.IsEmpty ? options.Target?.Names : [];
        Analysis analysis = Analyze(new(draws, values), options, new());
        analysis.CopyTo(mean, standardDeviation, quantiles);
        return analysis.Report;
    }

    /// <param name="evidence">The draws, and any values of the caller's.</param>
    /// <param name="names">Of those values.</param>
    /// <param name="options">The chains, the probabilities, the limits and the threads.</param>
    /// <param name="request">The effort.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    internal Summary Summarize(
        in Evidence evidence, IReadOnlyList<string>? names, SummaryOptions? options, in Request request,
        CancellationToken cancellationToken)
    {
        using Call call = Enter("summarize", options ??= s_summaryDefaults, cancellationToken);
        names ??= options.Target?.Names ?? options.NamesOf(evidence.Draws.Dimension);
        Context.Warnings.QuantityNames = names;
        return Analyze(evidence, options, request).ToSummary(names, WarningDetails);
    }

    /// <summary>Adds one block's moments to those of a stream: for each quantity the calibrated, then the plain.</summary>
    internal void Pool(in Evidence block, SummaryOptions options, Span<PooledMoments> pooled, CancellationToken cancellationToken)
    {
        using Call call = Enter("summarize", options, cancellationToken);
        var request = new Request { MostFeatures = FeaturesInBlock, IsUnbiased = true };
        Estimates estimates = Constrain(block, options.Target).Estimate(Context, request);
        for (int k = 0; k < estimates.Count; k++)
        {
            (Figure mean, Figure deviation) = (estimates[k][Estimates.Mean], estimates[k][Estimates.Deviation]);
            pooled[2 * k] += PooledMoments.Of(block.Steps, mean.Best, deviation.Best);
            pooled[2 * k + 1] += PooledMoments.Of(block.Steps, mean.Plain, deviation.Plain);
        }
    }

    private Evidence Constrain(Evidence evidence, Target? target)
    {
        if (target is null || !evidence.Values.IsEmpty)
        {
            return evidence;
        }

        SummaryOptions.RequireDimension(target, evidence.Draws.Dimension);
        Block<double> values = Context.Arena.Take<double>((long)evidence.Draws.Count * target.Names.Count);
        Scoring.Constrain(Context, target, evidence.Draws.Points, values);
        return evidence with { Values = values };
    }

    private Analysis Analyze(in Evidence evidence, SummaryOptions options, in Request request)
    {
        Context.StopAfter(options.TimeLimit, options.StopEarly);
        PackedDraws.Check(Context, evidence.Draws);
        if (evidence.Draws.Scores.IsEmpty)
        {
            Context.Warnings.Add(Concern.NoScores);
        }

        return Analysis.Of(Context, Constrain(evidence, options.Target), options, request);
    }
}
