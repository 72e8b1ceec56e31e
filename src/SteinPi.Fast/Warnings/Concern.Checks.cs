namespace SteinPi.Warnings;

// What the check of a result found.
internal sealed partial class Concern
{
    public static Concern NotMixed { get; } = new(
        WarningCode.NotMixed,
        "The chains have not mixed (R-hat is high or the effective sample size is low) in {0}, and weights cannot supply what the " +
        "chains missed.",
        "Draw more, or reparameterise the model.");

    public static Concern TooShort { get; } = new(
        WarningCode.TooShort,
        "The chains are too short to tell whether they have mixed.",
        "Draw more.");

    public static Concern Biased { get; } = new(
        WarningCode.NotReweighted,
        "The chains ran on a wider distribution than the posterior and were not reweighted, so plain averages are biased.",
        "Use [the invariant P|--invariant p], or another method.",
        WarningSeverity.Unreliable);

    public static Concern IdentitiesFail { get; } = new(
        WarningCode.IdentitiesFail,
        "The draws and scores do not satisfy Stein's identities in {0}. Either the draws are biased, as by burn-in or an unadjusted " +
        "sampler, which the method corrects; or the scores or a boundary are at fault, which it does not, and then this result is " +
        "wrong.",
        "Check that the scores are the gradient of log p in the draws' own coordinates, and that those have no bounds. If in doubt, " +
        "trust the plain estimates.");

    public static Concern IdentitiesFailed { get; } = new(
        WarningCode.FellBackToImportance,
        "The chains and their scores do not satisfy Stein's identities in {0}, so the gradient is wrong, the density has a boundary " +
        "or a jump, or the chains have missed a part of it. The result rests on importance weights alone, which need no identity but " +
        "cannot supply a part that was missed.",
        "Check the gradient, and declare any bounds.");

    public static Concern IdentitiesInDoubt { get; } = new(
        WarningCode.IdentitiesInDoubt,
        "The chains' own averages of {0} are further from the calibrated estimates than chance would readily allow. That may be bad " +
        "luck, or else a wrong gradient, a boundary or a jump in the density, which would make the estimates wrong.",
        "Draw more, which will settle it.");

    public static Concern WeightsDisagree { get; } = new(
        WarningCode.WeightsDisagree,
        "The optimal weights disagree with the draws about {0}, by more than Monte Carlo error. A low KSD can go with the wrong mass " +
        "beside a valley, a kink or a neck.",
        "Use [Stein.Calibrate or Stein.Summarize|--method calibrated or steinpi summary] instead.");

    public static Concern PicksDisagree { get; } = new(
        WarningCode.PicksDisagree,
        "The picks disagree with the draws about {0}, by more than Monte Carlo error. A low KSD does not keep the shape of the " +
        "posterior.",
        "Use [ThinningMethod.Representative|--method representative] instead.");

    public static Concern TooFewPicks { get; } = new(
        WarningCode.TooFewPicks,
        "The picks are too few to match the draws in {0}, to within a tenth of a standard deviation.",
        "Pick more.");

    public static Concern WeightsReplaced { get; } = new(
        WarningCode.FellBackToCalibrated,
        "The optimal weights disagreed with the chains about {0}, so the draws have calibrated weights instead, with their own KSD " +
        "and gap.",
        "Ask for [SampleMethod.Calibrated|--method calibrated] to save the time.",
        WarningSeverity.Note);

    public static Concern PicksReplaced { get; } = new(
        WarningCode.FellBackToRepresentative,
        "The picks disagreed with the chains about {0}, so representative picks took their place, with their own KSD.",
        "Ask for [ThinningMethod.Representative|--method representative] to save the time.",
        WarningSeverity.Note);

    public static Concern FewDraws { get; } = new(
        WarningCode.FewDraws,
        "The weights rest on very few draws, so quantiles and tail expectations are unreliable.",
        "Draw more; or without scores, use [ThinningMethod.Representative|steinpi thin --method representative].");

    public static Concern HeavyTails { get; } = new(
        WarningCode.HeavyTails,
        "The standard errors of {0} rest on a few stretches of the chains, as happens with heavy tails, so they are uncertain " +
        "too, in either direction.",
        "Draw more, reparameterise, or rely on the quantiles.");
}
