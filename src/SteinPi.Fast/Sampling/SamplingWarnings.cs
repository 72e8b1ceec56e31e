namespace SteinPi.Sampling;

/// <summary>What a run may have to tell its caller. The texts are constant, so that a warning allocates nothing.</summary>
internal static class SamplingWarnings
{
    public const string WarmupCutShort =
        "Warm-up was cut short to leave time for sampling. The chains may be badly tuned, or not yet in the bulk of the posterior.";

    public const string SamplingCutShort = "Sampling was cut short, so the chains have fewer draws than were asked for.";

    public const string NotPostProcessed =
        "No time was left to weigh or thin the draws. They have importance weights, which are valid but less accurate.";

    public const string NotMeasured = "No time was left for some of R-hat, ESS and the discrepancies. Those are NaN.";

    public const string SeparatedModes =
        "The posterior has separated modes. Neither the chains nor the Stein kernel can tell their proportions, so do not trust " +
        "estimates that depend on those.";

    public const string Stuck = "The chains accepted almost no proposals. Check the gradient, or allow a longer warm-up.";

    public const string NotMixed =
        "The chains have not mixed (R-hat is high or the effective sample size is low), and weights cannot supply what the chains " +
        "missed. Draw more, or reparameterise the model.";

    public const string TooShort = "The chains are too short to tell whether they have mixed.";

    public const string OftenNonFinite =
        "The density was not finite at over 1% of the proposals. If the target has a boundary, the Stein kernel is biased there: " +
        "transform the parameters so that they are unconstrained.";

    public const string Biased =
        "The chains ran on a wider distribution than the posterior and were not reweighted, so plain averages are biased. " +
        "Use the invariant P, or another method.";

    public const string Disagreement =
        "The weighted estimates differ from the chains' own by far more than Monte Carlo error. The Stein kernel needs the right " +
        "gradient, a density with no boundary, and one mode: check those, or use importance weights.";

    public const string FewDraws = "The weights rest on very few draws, so quantiles and tail expectations are unreliable.";

    public const string NonFiniteValues = "Some constrained values are not finite, and so neither are their summaries.";

    public const string DiscrepancyOfSubsample = "The run is too long for an exact discrepancy. The one reported is of an even subsample.";
}
