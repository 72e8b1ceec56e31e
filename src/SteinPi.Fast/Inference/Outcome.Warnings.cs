using SteinPi.Diagnostics;
using SteinPi.Warnings;

namespace SteinPi.Inference;

// The warnings, written once, from what was found.
internal partial struct Outcome
{
    // The findings that need no more words than their concern's own.
    private static readonly (Reasons Reason, Concern Concern)[] s_plain =
    [
        (Reasons.WarmupCutShort, Concern.WarmupCutShort),
        (Reasons.SamplingCutShort, Concern.SamplingCutShort),
        (Reasons.EstimatesCutShort, Concern.EstimatesCutShort),
        (Reasons.SelectionCutShort, Concern.NotPostProcessed),
        (Reasons.NotMeasured, Concern.NotMeasured),
    ];

    private readonly void Warn()
    {
        (WarningLog log, Fit fit) = (_context.Warnings, Fit);
        log.QuantityNames = _target.Names;
        if (fit.Has(Reasons.Improper))
        {
            log.CoordinateNames ??= _target.UnconstrainedNames;
            log.AddForCoordinate(Concern.Improper, fit.Unconfined);
            return;
        }

        foreach ((Reasons reason, Concern concern) in s_plain)
        {
            log.AddIf(fit.Has(reason), concern);
        }

        // Tempering that did not reach the end has no better claim to the masses than chains have.
        bool isTempered = fit.Sampler == SamplerKind.Tempered, isUnfinished = fit.Source == DrawSource.Tempering && fit.LogEvidence is null;
        log.AddIf(isUnfinished || (fit.Has(Reasons.SeparatedModes) && !isTempered), Concern.SeparatedModes);
        log.AddIf(!isUnfinished && fit.Has(Reasons.SeparatedModes) && isTempered
            && _plan.Options.Sampler == SamplerKind.Auto, Concern.Tempered);
        log.AddIf(fit.Has(Reasons.PrecisionNotReached), Concern.PrecisionNotReached, fit.WorstError, fit.WorstError / fit.Shortfall);
        WarnOfDraws(log, fit);
        WarnOfSelection(log, fit);
        if (_target.Obstacle is { } obstacle)
        {
            log.Add(Concern.NotInLanes, obstacle);
        }
    }

    private readonly void WarnOfDraws(WarningLog log, in Fit fit)
    {
        // Where a wrong gradient or a boundary explains the failure, the importance weights are right. Otherwise mass may be missing.
        bool isExplained = fit.Has(Reasons.WrongGradient) || fit.MetBoundary;
        log.AddForQuantities(
            fit.Has(Reasons.IdentitiesInDoubt) ? Concern.IdentitiesInDoubt : isExplained ? Concern.IdentitiesFailed
                : Concern.IdentitiesFailed.Gravely,
            fit.Suspects);
        if (fit.Steps >= Mixing.FewestSteps && fit.Tally.AcceptanceRate < Check.SmallestAcceptance)
        {
            log.Add(Concern.Stuck);
        }
        else
        {
            Check.OfMixing(_context, fit.Mixing, fit.Estimates, fit.Trace.States.Count, isOwn: true);
        }

        if (fit.Sampler == SamplerKind.Nuts && fit.Tally.Moves > 0)
        {
            Check.OfTrajectories(_context, fit.Tally, fit.RelativeStep, fit.Mixing.WorstEss / fit.Trace.States.Count);
        }

        log.AddIf(fit.MetBoundary && fit.Source != DrawSource.Tempering, Concern.OftenNonFinite);
        log.AddIf(Selection.Method == SampleMethod.None && fit.Invariant != Invariant.P, Concern.Biased);
        Check.OfErrors(_context, Values, _target.ParameterCount);
    }

    private readonly void WarnOfSelection(WarningLog log, in Fit fit)
    {
        bool isThinned = _plan.Method == SampleMethod.Thin;
        log.AddForQuantities(
            _plan.IsPublished ? (isThinned ? Concern.PicksDisagree : Concern.WeightsDisagree) : isThinned ? Concern.PicksReplaced
                : Concern.WeightsReplaced,
            _differing);
        log.AddIf(fit.Has(Reasons.TooManyDraws), Concern.CalibratedForSize, Selection.Distinct);
        log.AddIf(_plan.IsPlain && fit.Trace.States.Count > _plan.MostInPass, Concern.DiscrepancyOfSubsample);
        if (Selection.Method != SampleMethod.None && !Selection.Weights.IsEmpty)
        {
            Check.WarnOfCollapse(_context, new(Selection.Rows, Selection.Weights, Budget), double.PositiveInfinity);
        }

        if (Selection.Thinning == ThinningMethod.Representative && _plan.IsChecked)
        {
            Check.Agrees(_context, Parameters, Kept, Budget, Concern.TooFewPicks);
        }
    }
}
