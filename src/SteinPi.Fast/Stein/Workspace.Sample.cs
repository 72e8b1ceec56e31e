using System.Runtime.InteropServices;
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
    /// <param name="mean">Receives the weighted mean of each of the target's <see cref="Target.Names"/>.</param>
    /// <param name="standardDeviation">Receives the weighted standard deviation of each.</param>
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
        Inference inference = Infer(target, options);
        inference.Summary.Mean(mean);
        inference.Summary.StandardDeviation(mean, standardDeviation);
        return inference.Report;
    }

    /// <summary>Copies what the latest <see cref="Sample"/> that returned had learnt, so that later requests can skip warm-up.</summary>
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
        Inference inference = Infer(target, options);
        return new(inference, target.Names, LatestAdaptation(), WarningDetails);
    }

    internal Draws RunChains(Target target, SampleOptions? options, CancellationToken cancellationToken)
    {
        using Call call = Enter("chains", options ??= s_sampleDefaults, cancellationToken);
        return WarmUp(target, options with { KeepRejected = false }, mayStream: false).DrawAll(keepRejected: false).CopyStates();
    }

    private Adaptation LatestAdaptation() => new(_adaptedDimension, CollectionsMarshal.AsSpan(_adapted));

    private Sampler WarmUp(Target target, SampleOptions options, bool mayStream)
    {
        ArgumentNullException.ThrowIfNull(target);
        options.Check(target, mayStream);
        Context.StopAfter(options.WorkingTime, options.StopEarly);
        return Sampler.WarmUp(Context, target, options);
    }

    private Inference Infer(Target target, SampleOptions options)
    {
        Sampler sampler = WarmUp(target, options, mayStream: true);
        var inference = new Inference(ref sampler);
        Adaptation.Pack(sampler, _adapted);
        _adaptedDimension = target.Dimension;
        return inference;
    }
}
