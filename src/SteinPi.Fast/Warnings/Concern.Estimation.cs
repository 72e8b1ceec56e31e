namespace SteinPi.Warnings;

// What became of the draws, and of the estimates from them.
internal sealed partial class Concern
{
    public static Concern NotPostProcessed { get; } = new(
        "not_post_processed",
        "No time was left to weigh or thin the draws. They have importance weights, which are valid but less accurate.",
        "Raise [TimeLimit|--time-limit].");

    public static Concern NotMeasured { get; } = new(
        "not_measured",
        "No time was left for some of R-hat, ESS and the discrepancies. Those are NaN.",
        "Raise [TimeLimit|--time-limit].");

    public static Concern NonFiniteValues { get; } = new(
        "non_finite_values",
        "Some constrained values are not finite, and so neither are their summaries.",
        "Look for an overflow in the model.");

    public static Concern DiscrepancyOfSubsample { get; } = new(
        "ksd_of_subsample",
        "The run is too long for an exact discrepancy. The one reported is of an even subsample.",
        "For the exact one, give the result to [Stein.WeightedDiscrepancy|steinpi ksd].");
}
