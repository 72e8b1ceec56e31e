namespace SteinPi.Warnings;

// What the check of a result found.
internal sealed partial class Concern
{
    public static Concern NotMixed { get; } = new(
        "not_mixed",
        "The chains have not mixed (R-hat is high or the effective sample size is low), and weights cannot supply what the chains " +
        "missed.",
        "Draw more, or reparameterise the model.");

    public static Concern TooShort { get; } = new(
        "too_short",
        "The chains are too short to tell whether they have mixed.",
        "Draw more.");

    public static Concern Biased { get; } = new(
        "not_reweighted",
        "The chains ran on a wider distribution than the posterior and were not reweighted, so plain averages are biased.",
        "Use [the invariant P|--invariant p], or another method.");

    public static Concern Disagreement { get; } = new(
        "disagreement",
        "The weighted estimates differ from the chains' own by far more than Monte Carlo error.",
        "The Stein kernel needs the right gradient, a density with no boundary, and one mode: check those, or use importance weights.");

    public static Concern FewDraws { get; } = new(
        "few_draws",
        "The weights rest on very few draws, so quantiles and tail expectations are unreliable.",
        "Draw more.");
}
