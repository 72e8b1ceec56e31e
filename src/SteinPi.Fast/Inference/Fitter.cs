using SteinPi.Diagnostics;
using SteinPi.Estimation;
using SteinPi.Numerics;
using SteinPi.Sampling;
using SteinPi.Targets;

namespace SteinPi.Inference;

/// <summary>
/// Carries out a plan as far as the estimates. Each way to draw is a part of its own, and ends in <see cref="Estimate"/>.
/// </summary>
internal readonly ref partial struct Fitter
{
    private const int MostValuesToCopy = 1 << 24;

    private readonly Context _context;
    private readonly Plan _plan;
    private readonly Wants _wants;

    // Receives what the run learnt, as Adaptation.Pack writes it.
    private readonly List<double> _adapted;

    public Fitter(Context context, Target target, in Plan plan, Wants wants, List<double> adapted, ReadOnlySpan<double> near = default)
    {
        plan.Options.Check(target);
        plan.RequireRoom();
        context.StopAfter(plan.WorkingTime, plan.Options.StopEarly);
        (_context, _plan, _adapted) = (context, plan, adapted);
        _wants = wants;
        Target = target.Prepare(context, near.IsEmpty ? GivenStart : near);
    }

    /// <summary>As this call has prepared it.</summary>
    public Target Target { get; }

    private ReadOnlySpan<double> GivenStart =>
        _plan.Options is { Start.IsEmpty: true, Adaptation: { } earlier } ? earlier.Positions : _plan.Options.Start.Span;

    /// <summary>The whole of a fresh fit.</summary>
    public Fit Run() => Run(Place(_plan.Chains, GivenStart));

    /// <summary>The chains alone, or a tempered population resampled.</summary>
    public Trace RunChains()
    {
        Sampler sampler = Place(_plan.Chains, GivenStart);
        if (_plan.SourceFor(sampler.Modes) == DrawSource.Tempering)
        {
            return Equalize(Anneal(sampler, FindReference(sampler), _plan.Population, round: 0).Population);
        }

        sampler.WarmUp();
        return Draw(ref sampler).Trace;
    }

    private Sampler Place(in ChainSettings settings, ReadOnlySpan<double> start) =>
        new(_context, Target, settings with { Start = _context.Arena.Copy(start) });

    private Fit Run(Sampler sampler)
    {
        DrawSource source = _plan.SourceFor(sampler.Modes);
        Fit fit = source == DrawSource.Tempering ? Temper(ref sampler)
            : source == DrawSource.Approximation && TryApproximate(ref sampler) is { } approximated ? approximated
            : Sample(ref sampler);
        Adaptation.Pack(sampler, _adapted);
        return fit;
    }

    /// <summary>Adds the values, the estimates and the diagnostics to draws.</summary>
    private Fit Estimate(Fit fit, int inSuperchain = 1)
    {
        (Trace trace, Arena arena, int width) = (fit.Trace, _context.Arena, _plan.Width);
        long length = (long)trace.Candidates.Count * width;
        double[]? held = _wants.IsPosterior && length > MostValuesToCopy
            ? GC.AllocateUninitializedArray<double>((int)length, pinned: true)
            : null;
        fit = fit with
        {
            HeldValues = held,
            Values = held is null ? arena.Take<double>(length) : Block<double>.OfPinned(held),
            BaseWeights = arena.Take<double>(trace.Candidates.Count),
            StepsOfExtras = trace.StepsOfExtras(arena),
            Suspects = arena.TakeZeroed<bool>(Target.ParameterCount),
            MostFeatures = fit.Has(Reasons.Improper) ? 0 : _plan.FeaturesFor(trace.States.Count),
        };
        Scoring.Constrain(_context, Target, trace.Candidates.Points, fit.Values);
        if (_plan.Method == SampleMethod.None && fit.Source == DrawSource.Chains)
        {
            fit.BaseWeights.Span.Fill(1);
        }
        else
        {
            trace.BaseWeights(fit.BaseWeights);
        }

        // The diagnostics come first: they are cheap, and without them no estimate can be called reliable.
        Mixing mixing =
            Mixing.Measure(_context, fit.Evidence.Chains, width, ChainLayout.Equal(arena, trace.Chains, trace.Steps, inSuperchain));
        fit = fit.With(_context.ShouldStop ? Reasons.NotMeasured : Reasons.None);
        Estimates estimates = fit.Evidence.Estimate(_context, new()
        {
            Probabilities = Check.Probabilities(arena, _wants.Probabilities, _plan.IsChecked, trace.States.Count, _plan.IsQuick),
            AddsCoordinates = _wants.IsPosterior || (_plan.IsQuick && _plan.Options.StopAt is null),
            MostFeatures = fit.MostFeatures,
        });
        return Judge(
            fit.With(estimates.WasCutShort ? Reasons.EstimatesCutShort : Reasons.None) with { Estimates = estimates, Mixing = mixing });
    }

    /// <summary>
    /// These draws are exact, so if the identities clearly fail it is the scores, a boundary or a part that was missed that are at fault.
    /// Chains that keep running into a boundary are evidence enough: a short run has too little power to show the bias that it makes.
    /// </summary>
    private Fit Judge(Fit fit)
    {
        Estimates parameters = fit.Estimates.Slice(0, Target.ParameterCount);
        if (_plan.IsChecked
            && (Check.MarkBroken(parameters, fit.MetBoundary ? Check.Suspicion : Check.Conviction, fit.Suspects) || fit.MetBoundary))
        {
            fit.Suspects.Span[..(fit.Suspects.Span.Contains(true) ? 0 : fit.Suspects.Length)].Fill(true);
            fit = fit.With(Reasons.IdentitiesFailed) with { Estimates = fit.Estimates.MakePlain(), MostFeatures = 0 };
        }
        else if (_plan.IsChecked && Check.MarkBroken(parameters, Check.Suspicion, fit.Suspects))
        {
            fit = fit.With(Reasons.IdentitiesInDoubt);
        }

        (double Rms, double Worst) values = fit.Estimates.Slice(0, _plan.Width).RelativeErrors();
        (double Rms, double Worst) coordinates = fit.Estimates.Slice(_plan.Width, fit.Estimates.Count - _plan.Width).RelativeErrors();
        double worst = _plan.Options.StopAt is null ? coordinates.Worst : values.Worst;
        return fit with { Shortfall = _plan.Shortfall(values.Worst, coordinates), WorstError = worst };
    }

    /// <summary>Whether the result would carry an alarm that more or better draws could lift.</summary>
    private bool IsInDoubt(in Fit fit) => fit.Has(Reasons.IdentitiesFailed | Reasons.IdentitiesInDoubt)
        || !Check.HasMixed(fit.Mixing, fit.Estimates, fit.Trace.States.Count)
            || Check.HasShakyErrors(fit.Estimates.Slice(0, Target.ParameterCount));

    /// <summary>A complete estimate gives way only to a better one.</summary>
    private static Fit Better(in Fit earlier, in Fit later) =>
        later.Has(Reasons.EstimatesCutShort | Reasons.NotMeasured)
            && !(later.WorstError < earlier.WorstError && !later.Has(Reasons.NotMeasured))
            ? earlier.With(later.Findings & Reasons.SamplingCutShort)
            : later;
}
