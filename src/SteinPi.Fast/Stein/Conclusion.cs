using SteinPi.Diagnostics;
using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Sampling;
using SteinPi.Targets;
using SteinPi.Warnings;

namespace SteinPi;

/// <summary>A whole inference, held in the context's arena.</summary>
internal struct Conclusion
{
    private const int MostValuesToCopy = 1 << 24;

    private readonly Context _context;
    private readonly SampleOptions _options;
    private readonly Target _target;
    private readonly Selection? _streamed;
    private Estimates _estimates;

    /// <summary>Draws from warmed-up chains, estimates, weighs or thins, and checks the result.</summary>
    /// <param name="sampler">Ready to draw.</param>
    /// <param name="probabilities">Of the quantiles that are wanted.</param>
    /// <param name="addsCoordinates">Whether to estimate on the unconstrained scale too.</param>
    public Conclusion(ref Sampler sampler, ReadOnlySpan<double> probabilities, bool addsCoordinates)
    {
        (_context, _options, _target) = (sampler.Context, sampler.Options, sampler.Dynamics.Target);
        (_context.Warnings.QuantityNames, Width) = (_target.Names, _target.Names.Count);
        if (_options.CanKeepChains(_target))
        {
            for (Trace trace = sampler.DrawAll(_options.UsesRejected); !trace.IsEmpty; trace = sampler.DrawMore(trace, Precision()))
            {
                Estimate(trace, probabilities, addsCoordinates, Check.MetBoundary(sampler.Report, _options));
            }

            Placement = sampler.FitGeometry(Trace);
        }
        else
        {
            (Trace trace, Placement, _streamed) = StreamedRun.Thin(ref sampler);
            Estimate(trace, probabilities, addsCoordinates, Check.MetBoundary(sampler.Report, _options));
        }

        Mixing mixing = Mixing.Measure(_context, Evidence.Chains, Width, _options.Chains);
        sampler.WarnOfTrajectories(mixing.WorstEss / Trace.States.Count);
        bool isDiagnosed = !_context.ShouldStop;
        Report = sampler.Report with { MaxRHat = mixing.WorstRHat, MinEss = mixing.WorstEss };
        Conclude(mixing, isDiagnosed, sampler.WasCutShort);
        Analysis = new(_estimates.Slice(0, Width), mixing, probabilities.Length, Trace.States.Count)
        {
            Status = Report.Status,
            IsInDoubt = _context.Warnings.Contains(Concern.IdentitiesInDoubt),
        };
        OfCoordinates = Analysis with { Estimates = _estimates.Slice(Width, _estimates.Count - Width), Mixing = default };
    }

    public Trace Trace { get; private set; }

    /// <summary>The constrained values of the trace's candidates, in rows of <see cref="Width"/>.</summary>
    public Block<double> Values { get; private set; }

    /// <summary>The array behind <see cref="Values"/>, if they are for a caller to keep and too many to be held twice.</summary>
    public double[]? HeldValues { get; private set; }

    public int Width { get; }

    /// <summary>One for each candidate.</summary>
    public Block<double> BaseWeights { get; private set; }

    public Block<int> StepsOfExtras { get; private set; }

    /// <summary>The effort that the estimates were given. It is none for plain ones.</summary>
    public int MostFeatures { get; private set; }

    public Placement Placement { get; }

    public Selection Selection { get; private set; }

    public SamplingReport Report { get; private set; }

    /// <summary>Of the constrained values.</summary>
    public Analysis Analysis { get; }

    public Analysis OfCoordinates { get; }

    /// <summary>The methods that keep every state promise its plain average.</summary>
    private readonly bool IsPlain => _options.Method is SampleMethod.None or SampleMethod.Importance;

    private readonly bool IsChecked => _options.CheckResult && !IsPlain;

    private readonly Evidence Evidence => new(Trace.Candidates, Values) { Weights = BaseWeights, StepsOfExtras = StepsOfExtras };

    private readonly Support Support =>
        new(Selection.Rows, Selection.Weights, _options.Method == SampleMethod.Thin ? _options.ThinCount : _options.MaxPoints);

    private readonly WeightedSummary Kept => new(Values, Width, Selection.Rows, Selection.Weights);

    /// <summary>Features cost their square, so they grow with the run, whose own cost they should not dwarf.</summary>
    private static int FeaturesFor(int steps) => (int)Math.Min(steps / 6.25, Math.Max(640, 5 * Math.Sqrt(steps)));

    private void Estimate(in Trace trace, ReadOnlySpan<double> probabilities, bool addsCoordinates, bool metBoundary)
    {
        Trace = trace;
        long length = (long)trace.Candidates.Count * Width;
        HeldValues = addsCoordinates && length > MostValuesToCopy ? GC.AllocateUninitializedArray<double>((int)length, pinned: true) : null;
        Values = HeldValues is null ? _context.Arena.Take<double>(length) : Block<double>.OfPinned(HeldValues);
        Scoring.Constrain(_context, _target, trace.Candidates.Points, Values);
        (BaseWeights, StepsOfExtras) = (_context.Arena.Take<double>(trace.Candidates.Count), trace.StepsOfExtras(_context.Arena));
        if (_options.Method == SampleMethod.None)
        {
            BaseWeights.Span.Fill(1);
        }
        else
        {
            trace.BaseWeights(BaseWeights);
        }

        MostFeatures = IsPlain ? 0 : Math.Clamp(FeaturesFor(trace.States.Count), 4, Request.MostEver);
        _estimates = Evidence.Estimate(_context, new()
        {
            Probabilities = Check.Probabilities(_context.Arena, probabilities, IsChecked, trace.States.Count),
            AddsCoordinates = addsCoordinates,
            MostFeatures = MostFeatures,
        });
        _context.Warnings.Remove(Concern.IdentitiesFailed);
        _context.Warnings.Remove(Concern.IdentitiesInDoubt);

        // These chains are exact, so if the identities clearly fail it is the scores or a boundary that are at fault. Less
        // evidence will do where the chains have run into a boundary.
        double level = metBoundary ? Check.Suspicion : Check.Conviction;
        Estimates parameters = _estimates.Slice(0, _target.ParameterCount);
        if (IsChecked && !Check.IdentitiesHold(_context, parameters, Concern.IdentitiesFailed, level))
        {
            (_estimates, MostFeatures) = (_estimates.MakePlain(), 0);
        }
        else if (IsChecked)
        {
            Check.IdentitiesHold(_context, parameters, Concern.IdentitiesInDoubt);
        }
    }

    /// <summary>The largest standard error of a mean, over its standard deviation.</summary>
    private readonly double Precision()
    {
        double worst = 0;
        for (int k = 0; k < Width; k++)
        {
            ReadOnlySpan<Figure> figures = _estimates[k];
            worst = double.MaxNumber(worst, figures[Estimates.Mean].Best.StandardError / figures[Estimates.Deviation].Best.Value);
        }

        return worst;
    }

    private void Conclude(in Mixing mixing, bool isDiagnosed, bool wasCutShort)
    {
        var postprocessor = new Postprocessor(_context, _options, Trace, Placement, Report.Sampler != SamplerKind.Nuts, _estimates.Choice);
        double rawKsd = postprocessor.KeepsEqualWeights ? double.NaN : postprocessor.DiscrepancyOfStates();
        Select(postprocessor, rawKsd);
        rawKsd = postprocessor.KeepsEqualWeights ? Selection.Ksd : rawKsd;
        bool goesUnmeasured = _options.Method == SampleMethod.Calibrated && !_context.ShouldStop;
        bool isMeasured = isDiagnosed && !double.IsNaN(rawKsd) && (goesUnmeasured || !double.IsNaN(Selection.Ksd));
        if (!isMeasured)
        {
            _context.Warnings.Add(Concern.NotMeasured);
        }

        Report = Report with
        {
            Status = isMeasured && !wasCutShort ? Selection.Status : _context.StoppedStatus(),
            Ksd = Selection.Ksd,
            RawKsd = rawKsd,
            Gap = Selection.Gap,
            EffectiveSupport = Selection.EffectiveSupport,
        };
        Check.OfSampler(_context, Report, mixing, _options);
        Check.OfErrors(_context, _estimates.Slice(0, Width));
        if (_options.Method != SampleMethod.None)
        {
            Check.WarnOfCollapse(_context, Support, double.PositiveInfinity);
        }

        if (_options.Method == SampleMethod.Thin)
        {
            if (IsChecked && !Selection.IsMinimized)
            {
                Check.Agrees(_context, _estimates.Slice(0, _target.ParameterCount), Kept, _options.ThinCount, Concern.TooFewPicks);
            }

            Kept.Replace(_context, _estimates.Slice(0, Width));
            new WeightedSummary(Trace.Candidates.Points, Trace.Dimension, Selection.Rows, Selection.Weights)
                .Replace(_context, _estimates.Slice(Width, _estimates.Count - Width));
        }

        if (Report.Gap is { } gap)
        {
            Telemetry.RecordGap(gap);
        }
    }

    /// <summary>Applies the caller's method, and replaces a result that fails the check. The published method is left as it is.</summary>
    private void Select(in Postprocessor postprocessor, double rawKsd)
    {
        bool identitiesFail = _context.Warnings.Contains(Concern.IdentitiesFailed), isThinned = _options.Method == SampleMethod.Thin;
        if (identitiesFail && !_options.IsPublished)
        {
            Selection = postprocessor.Reweigh(calibrates: false);
            return;
        }

        int warnings = _context.Warnings.Count;
        Selection = _streamed is { } picks ? picks with { IsMinimized = true } : postprocessor.Select(rawKsd);
        if (!IsChecked || identitiesFail || !Selection.IsMinimized)
        {
            return;
        }

        Concern concern = _options.IsPublished ? isThinned ? Concern.PicksDisagree : Concern.WeightsDisagree
            : isThinned ? Concern.PicksReplaced : Concern.WeightsReplaced;
        if (!Check.Agrees(_context, _estimates.Slice(0, _target.ParameterCount), Kept, Support.Budget, concern) && !_options.IsPublished)
        {
            // What was said of the search for the weights no longer applies.
            _context.Warnings.RemoveRange(warnings, _context.Warnings.Count - 1 - warnings);
            Selection = postprocessor.Reweigh(calibrates: true);
        }
    }
}
