using SteinPi.Diagnostics;
using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Sampling;

namespace SteinPi.Inference;

/// <summary>A whole inference, held in the context's arena: a fit, its weights or picks, and the report of what ran and why.</summary>
internal partial struct Outcome
{
    private readonly Context _context;
    private readonly Plan _plan;
    private readonly Target _target;

    // The parameters behind Reasons.SelectionDisagreed.
    private readonly Block<bool> _differing;

    /// <summary>Weighs or thins the draws, checks the result, and then writes the warnings.</summary>
    public Outcome(Context context, in Plan plan, Target target, in Fit fit, bool wantsWeights)
    {
        (_context, _plan, _target, Fit, _differing) = (context, plan, target, fit, context.Arena.TakeZeroed<bool>(target.ParameterCount));
        Selection = new Selection(default, default) with { Method = plan.Method };
        double rawKsd = double.NaN;
        if (wantsWeights || !plan.IsQuick || plan.Method != SampleMethod.Calibrated)
        {
            Placement = fit.Streamed?.Placement ?? FitGeometry(context, plan, fit.Sampler, fit.Trace);
            var postprocessor = new Postprocessor(context, plan, fit, Placement);
            rawKsd = postprocessor.KeepsEqualWeights || plan.IsQuick ? double.NaN : postprocessor.DiscrepancyOfStates();
            Select(postprocessor, rawKsd);
            rawKsd = postprocessor.KeepsEqualWeights ? Selection.Ksd : rawKsd;
        }

        bool goesUnmeasured = plan.Method == SampleMethod.Calibrated && !context.ShouldStop;
        bool isMeasured = plan.IsQuick || (!double.IsNaN(rawKsd) && (goesUnmeasured || !double.IsNaN(Selection.Ksd)));
        Fit = Fit.With(Selection.Findings | (isMeasured ? Reasons.None : Reasons.NotMeasured));
        Report = Describe(rawKsd);
        Warn();
        if (Selection.Method == SampleMethod.Thin)
        {
            Kept.Replace(context, Values);
            new WeightedSummary(fit.Trace.Candidates.Points, plan.Dimension, Selection.Rows, Selection.Weights)
                .Replace(context, Coordinates);
        }
    }

    public Fit Fit { get; private set; }

    public Placement Placement { get; }

    /// <summary>Empty if a quick fit's weights were not wanted.</summary>
    public Selection Selection { get; private set; }

    public SamplingReport Report { get; }

    /// <summary>The estimates of the constrained values.</summary>
    public readonly Estimates Values => Fit.Estimates.Slice(0, _plan.Width);

    public readonly Estimates Coordinates => Fit.Estimates.Slice(_plan.Width, Fit.Estimates.Count - _plan.Width);

    private readonly Estimates Parameters => Fit.Estimates.Slice(0, _target.ParameterCount);

    private readonly WeightedSummary Kept => new(Fit.Values, _plan.Width, Selection.Rows, Selection.Weights);

    private readonly int? Budget => _plan.Method == SampleMethod.Thin ? _plan.Options.ThinCount : _plan.Options.MaxPoints;

    /// <summary>Applies the caller's geometry to the chains' states. For many coordinates the result may be compact.</summary>
    public static Placement FitGeometry(Context context, in Plan plan, SamplerKind sampler, in Trace trace) =>
        plan.ScalesEachColumn(sampler)
        ? ((WhitenedGeometry)plan.Options.Geometry).FitEachColumn(context, trace.States)
        : plan.Options.Geometry.Fit(context, trace.States);

    /// <summary>A result of least KSD that disagrees with the estimates is replaced. The published method is left as it is.</summary>
    private void Select(in Postprocessor postprocessor, double rawKsd)
    {
        bool keepsStreamed = Fit.Streamed is not null && (_plan.IsPublished || !Fit.Has(Reasons.IdentitiesFailed));
        using (_context.Warnings.SetAside())
        {
            Selection = keepsStreamed ? Fit.Streamed!.Value.Picks : postprocessor.Select(Fit.Findings, rawKsd);
        }

        bool isComparable = _plan.IsChecked && Selection.IsMinimized && !Fit.Has(Reasons.IdentitiesFailed);
        Fit = Fit.With(isComparable && Check.MarkDiffering(_context, Parameters, Kept, Budget, _differing)
            ? Reasons.SelectionDisagreed
            : Reasons.None);
        if (Fit.Has(Reasons.SelectionDisagreed) && !_plan.IsPublished)
        {
            Selection = postprocessor.Select(Fit.Findings, rawKsd);
        }
        else
        {
            // What was said of the search applies only if its result stands.
            _context.Warnings.AdoptAside();
        }
    }

    private readonly SamplingReport Describe(double rawKsd)
    {
        const Reasons Clock = Reasons.WarmupCutShort | Reasons.SamplingCutShort | Reasons.SelectionCutShort | Reasons.NotMeasured;
        Fit fit = Fit;
        bool isStopped = fit.Has(Clock) || (fit.Has(Reasons.EstimatesCutShort) && _context.ShouldStop);
        return new()
        {
            Status = isStopped ? _context.StoppedStatus() : Selection.Status,
            Source = fit.Source,
            Method = Selection.Method,
            ThinningMethod = Selection.Thinning,
            Reasons = fit.Findings,
            Chains = fit.Trace.Chains,
            RanInLanes = _target.BatchSize(fit.Source == DrawSource.Chains ? _plan.ChainCount : fit.Trace.States.Count, threads: 1) > 1
                || _target.ReplaysOnePoint,
            LaneObstacle = _target.Obstacle,
            Ksd = Selection.Ksd,
            RawKsd = rawKsd,
            Gap = Selection.Gap,
            Sampler = fit.Sampler,
            Invariant = fit.Invariant,
            Gradients = _context.Counters.GradientEvaluations,
            Divergences = fit.Tally.Divergent,
            Steps = fit.Steps,
            AcceptanceRate = fit.Tally.AcceptanceRate,
            NonFiniteRejections = fit.Tally.NonFinite,
            MaxRHat = fit.Mixing.WorstRHat,
            MinEss = fit.Mixing.WorstEss,
            EffectiveSupport = Selection.Weights.IsEmpty ? LogWeights.EffectiveCount(fit.BaseWeights) : Selection.EffectiveSupport,
        };
    }
}
