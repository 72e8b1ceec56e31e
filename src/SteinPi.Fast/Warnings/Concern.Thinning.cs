namespace SteinPi.Warnings;

// What thinning had to work with.
internal sealed partial class Concern
{
    public static Concern NoCurvature { get; } = new(
        WarningCode.NoCurvature,
        "Regularised thinning had no second derivatives and used log p alone, so picks may gather between modes.",
        "Give the model[ as Regularization.Target| with --model].");

    public static Concern BurnInDropped { get; } = new(
        WarningCode.BurnInDropped,
        "The first {1} draws looked like burn-in and were dropped.",
        "To settle it yourself, leave burn-in out[|, with --skip].",
        WarningSeverity.Note);
}
