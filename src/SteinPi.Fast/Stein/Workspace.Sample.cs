using System.Runtime.InteropServices;
using SteinPi.Estimation;
using SteinPi.Numerics;
using SteinPi.Sampling;

namespace SteinPi;

public sealed partial class Workspace
{
    private static readonly SampleOptions s_sampleDefaults = new();

    private readonly List<double> _adapted = [];
    private int _adaptedDimension;

    /// <summary>Runs a whole inference and summarises it. Look at <see cref="Warnings"/> before trusting the summaries.</summary>
    /// <param name="target">The distribution. An exception that it throws stops every chain and reaches the caller as thrown.</param>
    /// <param name="mean">Receives the mean of each of the target's <see cref="Target.Names"/>.</param>
    /// <param name="standardDeviation">Receives the standard deviation of each.</param>
    /// <param name="options">The chains, the method, the limits, the kernel and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <inheritdoc cref="Stein.Sample" path="/exception"/>
    public SamplingReport Sample(
        Target target, Span<double> mean, Span<double> standardDeviation, SampleOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        Require.Length(mean, target.Names.Count);
        Require.Length(standardDeviation, target.Names.Count);
        using Call call = Enter("sample", options ??= s_sampleDefaults, cancellationToken);
        Conclusion inference = Infer(target, options, [], addsCoordinates: false);
        for (int k = 0; k < mean.Length; k++)
        {
            ReadOnlySpan<Figure> figures = inference.Analysis.Estimates[k];
            (mean[k], standardDeviation[k]) = (figures[Estimates.Mean].Best.Value, figures[Estimates.Deviation].Best.Value);
        }

        return inference.Report;
    }

    /// <summary>Runs a whole inference, and gives its estimates with their errors. Look at <see cref="Warnings"/> too.</summary>
    /// <param name="target">The distribution. A probability, such as P(B > A), is the mean of a derived quantity that is 0 or 1.</param>
    /// <param name="mean">Receives the mean of each of the target's <see cref="Target.Names"/>.</param>
    /// <param name="standardDeviation">Receives the standard deviation of each.</param>
    /// <param name="quantiles">Receives a row for each, with one for each probability. It may be empty.</param>
    /// <param name="options">The chains, the method, the limits, the kernel and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <inheritdoc cref="Stein.Sample" path="/exception"/>
    public SamplingReport Sample(
        Target target, Span<Estimate> mean, Span<Estimate> standardDeviation, Span<Estimate> quantiles, SampleOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        Analysis.RequireRoom(target.Names.Count, (options ??= s_sampleDefaults).Quantiles.Length, mean, standardDeviation, quantiles);
        using Call call = Enter("sample", options, cancellationToken);
        Conclusion inference = Infer(target, options, quantiles.IsEmpty ? [] : options.Quantiles, addsCoordinates: false);
        inference.Analysis.CopyTo(mean, standardDeviation, quantiles);
        return inference.Report;
    }

    /// <summary>Copies what the latest inference that returned had learnt, so that later requests can skip warm-up.</summary>
    /// <exception cref="InvalidOperationException">There has been no such call, or a call is running.</exception>
    public Adaptation CopyAdaptation()
    {
        Claim();
        try
        {
            return _adapted.Count > 0 ? LatestAdaptation() : throw new InvalidOperationException("This workspace has not sampled yet.");
        }
        finally
        {
            Release();
        }
    }

    internal Posterior SamplePosterior(Target target, SampleOptions? options, CancellationToken cancellationToken)
    {
        using Call call = Enter("sample", options ??= s_sampleDefaults, cancellationToken);
        Conclusion inference = Infer(target, options, options.Quantiles, addsCoordinates: true);

        // The result copies the chains, which may fill much of the memory limit.
        Context.Arena.ReleaseIdle(_retainedBytes);
        return new(inference, target, options, LatestAdaptation(), WarningDetails);
    }

    internal Draws RunChains(Target target, SampleOptions? options, CancellationToken cancellationToken)
    {
        using Call call = Enter("chains", options ??= s_sampleDefaults, cancellationToken);
        options = options with { KeepRejected = false, Invariant = options.Invariant };
        return WarmUp(target, options, mayStream: false).DrawAll(keepRejected: false).CopyStates();
    }

    private Adaptation LatestAdaptation() => new(_adaptedDimension, CollectionsMarshal.AsSpan(_adapted));

    private Sampler WarmUp(Target target, SampleOptions options, bool mayStream)
    {
        ArgumentNullException.ThrowIfNull(target);
        options.Check(target, mayStream);
        Context.StopAfter(options.WorkingTime, options.StopEarly);
        return Sampler.WarmUp(Context, target, options);
    }

    private Conclusion Infer(Target target, SampleOptions options, ReadOnlySpan<double> probabilities, bool addsCoordinates)
    {
        Sampler sampler = WarmUp(target, options, mayStream: true);
        var inference = new Conclusion(ref sampler, probabilities, addsCoordinates);
        Adaptation.Pack(sampler, _adapted);
        _adaptedDimension = target.Dimension;
        return inference;
    }
}
