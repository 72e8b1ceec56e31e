using System.Runtime.InteropServices;
using SteinPi.Estimation;
using SteinPi.Inference;
using SteinPi.Numerics;

namespace SteinPi;

public sealed partial class Workspace
{
    private static readonly SampleOptions s_sampleDefaults = new();

    // What the latest inference that returned had learnt, and what the running one has.
    private List<double> _adapted = [], _learning = [];
    private int _adaptedDimension;

    /// <summary>Runs a whole inference and summarises it. Look at <see cref="IsReliable"/> before trusting the summaries.</summary>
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
        Outcome outcome = Infer(target, options, new([], isPosterior: false));
        for (int k = 0; k < mean.Length; k++)
        {
            ReadOnlySpan<Figure> figures = outcome.Values[k];
            (mean[k], standardDeviation[k]) = (figures[Estimates.Mean].Best.Value, figures[Estimates.Deviation].Best.Value);
        }

        return outcome.Report;
    }

    /// <summary>Runs a whole inference, and gives its estimates with their errors. Look at <see cref="IsReliable"/> too.</summary>
    /// <param name="target">The distribution. A probability, such as P(B > A), is the mean of a derived quantity that is 0 or 1.</param>
    /// <param name="mean">Receives the mean of each of the target's <see cref="Target.Names"/>.</param>
    /// <param name="standardDeviation">Receives the standard deviation of each.</param>
    /// <param name="quantiles">Receives a row for each, with one for each probability. It may be empty.</param>
    /// <param name="options">The chains, the method, the limits, the kernel and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <inheritdoc cref="Stein.Sample" path="/exception"/>
    public SamplingReport Sample(
        Target target, Span<Estimate> mean, Span<Estimate> standardDeviation, Span<Estimate> quantiles, SampleOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Answer(null, target, new(mean, standardDeviation, quantiles, []), options ?? s_sampleDefaults, cancellationToken);

    /// <summary>Runs a whole inference, and gives its estimates and plain draws, from which to predict without allocating.</summary>
    /// <param name="target">The distribution.</param>
    /// <param name="mean">Receives the mean of each of the target's <see cref="Target.Names"/>.</param>
    /// <param name="standardDeviation">Receives the standard deviation of each.</param>
    /// <param name="quantiles">Receives a row for each, with one for each probability. It may be empty.</param>
    /// <param name="draws">Receives equally weighted draws in random order: as many rows of those values as it has room for.</param>
    /// <param name="options">The chains, the method, the limits, the kernel and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <inheritdoc cref="Stein.Sample" path="/exception"/>
    public SamplingReport SampleDraws(
        Target target, Span<Estimate> mean, Span<Estimate> standardDeviation, Span<Estimate> quantiles, Span<double> draws,
        SampleOptions? options = null, CancellationToken cancellationToken = default) =>
        Answer(null, target, new(mean, standardDeviation, quantiles, draws), options ?? s_sampleDefaults, cancellationToken);

    /// <summary>
    /// Brings an earlier posterior up to date, as <see cref="Stein.Update(Posterior, Target, SampleOptions?, CancellationToken)"/> does.
    /// </summary>
    /// <param name="earlier">A posterior over the same parameters. Any number of calls may share it.</param>
    /// <param name="target">The whole new posterior.</param>
    /// <param name="mean">Receives the mean of each of the target's <see cref="Target.Names"/>.</param>
    /// <param name="standardDeviation">Receives the standard deviation of each.</param>
    /// <param name="quantiles">Receives a row for each, with one for each probability. It may be empty.</param>
    /// <param name="draws">Receives equally weighted draws, a row of those values each. It may be empty.</param>
    /// <param name="options">By default <see cref="SampleOptions.Quick"/>.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">The parameters have other names, or as for <see cref="Stein.Sample"/>.</exception>
    public SamplingReport Update(
        Posterior earlier, Target target, Span<Estimate> mean, Span<Estimate> standardDeviation, Span<Estimate> quantiles,
        Span<double> draws = default, SampleOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        return Answer(earlier, target, new(mean, standardDeviation, quantiles, draws), options ?? SampleOptions.Quick, cancellationToken);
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

    /// <summary>A fresh fit, or an update if there are earlier draws.</summary>
    internal Posterior SamplePosterior(Target target, SampleOptions options, in Earlier earlier, CancellationToken cancellationToken)
    {
        using Call call = Enter(earlier.IsEmpty ? "sample" : "update", options, cancellationToken);
        Outcome outcome = Infer(target, options, new(options.Quantiles, isPosterior: true), earlier);

        // The result copies the chains, which may fill much of the memory limit.
        Context.Arena.ReleaseIdle(_retainedBytes);
        return new(outcome, target, options, LatestAdaptation(), WarningDetails);
    }

    internal Draws RunChains(Target target, SampleOptions? options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(target);
        using Call call = Enter("chains", options ??= s_sampleDefaults, cancellationToken);
        var plan = new Plan(options, target.Dimension, target.Names.Count) { IsBare = true };
        return new Fitter(Context, target, plan, default, _learning).RunChains().CopyStates();
    }

    private Adaptation LatestAdaptation() => new(_adaptedDimension, CollectionsMarshal.AsSpan(_adapted));

    /// <summary>The whole of an inference: plan, fit, and conclude.</summary>
    private Outcome Infer(Target target, SampleOptions options, Wants wants, in Earlier earlier = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        var plan = new Plan(options, target.Dimension, target.Names.Count);
        plan = earlier.IsEmpty ? plan : plan.ForUpdate();
        var fitter = new Fitter(Context, target, plan, wants, _learning, earlier.IsEmpty ? [] : earlier.Evidence.Draws.Point(0));
        var outcome = new Outcome(Context, plan, fitter.Target, earlier.IsEmpty ? fitter.Run() : fitter.Update(earlier), wants.Weights);
        _adapted.Clear();
        _adapted.AddRange(_learning);
        _adaptedDimension = target.Dimension;
        Telemetry.RecordGap(outcome.Report.Gap ?? double.NaN);
        return outcome;
    }

    private SamplingReport Answer(
        Posterior? earlier, Target target, Buffers buffers, SampleOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(target);
        int width = target.Names.Count;
        Analysis.RequireRoom(width, options.Quantiles.Length, buffers.Mean, buffers.Deviation, buffers.Quantiles);
        Require.Length(buffers.Draws, buffers.Draws.Length / width * width, "draws");
        using Call call = Enter(earlier is null ? "sample" : "update", options, cancellationToken);
        var wants = new Wants(buffers.Quantiles.IsEmpty ? [] : options.Quantiles, isPosterior: false) { Weights = !buffers.Draws.IsEmpty };
        Outcome outcome = Infer(target, options, wants, earlier is null ? default : earlier.AsEarlier(target));
        Analysis.Of(outcome, wants.Probabilities.Length).CopyTo(buffers.Mean, buffers.Deviation, buffers.Quantiles);
        if (wants.Weights)
        {
            Span<int> picks = Context.Arena.Take<int>(buffers.Draws.Length / width);
            Resampling.Pick(outcome.Selection.Weights, picks, options.Seed);
            for (int i = 0; i < picks.Length; i++)
            {
                outcome.Fit.Values.Row(outcome.Selection.Rows[picks[i]], width).CopyTo(buffers.Draws[(i * width)..]);
            }
        }

        return outcome.Report;
    }

    private readonly ref struct Buffers(Span<Estimate> mean, Span<Estimate> deviation, Span<Estimate> quantiles, Span<double> draws)
    {
        public readonly Span<Estimate> Mean = mean, Deviation = deviation, Quantiles = quantiles;
        public readonly Span<double> Draws = draws;
    }
}
