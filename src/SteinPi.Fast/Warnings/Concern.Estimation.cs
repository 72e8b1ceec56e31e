namespace SteinPi.Warnings;

// What became of the draws, and of the estimates from them.
internal sealed partial class Concern
{
    public static Concern NoScores { get; } = new(
        WarningCode.NoScores,
        "The draws have no scores, so this is the plain summary.",
        "For far smaller errors, give the gradient of log p at each draw[|, with --scores or --model].",
        WarningSeverity.Note);

    public static Concern EstimatesCutShort { get; } = new(
        WarningCode.EstimatesCutShort,
        "There was no time to make full use of the scores, so the estimates are less accurate, or plain. Their errors allow for that.",
        "Raise [TimeLimit|--time-limit].",
        WarningSeverity.Note);

    public static Concern CalibratedForSize { get; } = new(
        WarningCode.CalibratedForSize,
        "Exact weights for {1:N0} distinct draws would not fit in memory, or not repay their time in so many dimensions, so the draws " +
        "have calibrated weights instead. Their gap may be an upper bound.",
        "To insist on the least KSD, which may take minutes, set [Tolerance|--tolerance].",
        WarningSeverity.Note);

    public static Concern NotCalibrated { get; } = new(
        WarningCode.NotCalibrated,
        "No set of Stein's identities helped, or there was no time or too few draws for one, so the weights are equal.",
        "Draw more, or raise [TimeLimit|--time-limit] if it was set.",
        WarningSeverity.Note);

    public static Concern NotPostProcessed { get; } = new(
        WarningCode.NotPostProcessed,
        "No time was left to weigh or thin the draws. They have importance weights, which are valid but less accurate.",
        "Raise [TimeLimit|--time-limit].",
        WarningSeverity.Note);

    public static Concern NotMeasured { get; } = new(
        WarningCode.NotMeasured,
        "No time was left for some of R-hat, ESS and the discrepancies. Those are NaN.",
        "Raise [TimeLimit|--time-limit].");

    public static Concern NonFiniteValues { get; } = new(
        WarningCode.NonFiniteValues,
        "Some values of {0} are not finite, and so neither are their summaries.",
        "Look for an overflow or a division by zero in the model.");

    public static Concern DiscrepancyOfSubsample { get; } = new(
        WarningCode.KsdOfSubsample,
        "The run is too long for an exact discrepancy. The one reported is of an even subsample.",
        "For the exact one, give the result to [Stein.WeightedDiscrepancy|steinpi ksd].",
        WarningSeverity.Note);
}
