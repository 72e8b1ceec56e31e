namespace SteinPi.Warnings;

// How the chains ran.
internal sealed partial class Concern
{
    public static Concern WarmupCutShort { get; } = new(
        "warmup_cut_short",
        "Warm-up was cut short to leave time for sampling. The chains may be badly tuned, or not yet in the bulk of the posterior.",
        "Raise [TimeLimit|--time-limit].",
        WarningSeverity.Caution);

    public static Concern SamplingCutShort { get; } = new(
        "sampling_cut_short",
        "Sampling was cut short, so the chains have fewer draws than were asked for.",
        "Raise [TimeLimit|--time-limit], or lower [Draws|--draws].",
        WarningSeverity.Note);

    public static Concern PrecisionNotReached { get; } = new(
        "precision_not_reached",
        "The time or the memory ran out while the worst mean's standard error was {1:G2} of its standard deviation, not {2:G2}.",
        "Raise [TimeLimit|--time-limit], [MemoryLimit|--memory-limit] or [StopAt|--stop-at].",
        WarningSeverity.Caution);

    public static Concern SeparatedModes { get; } = new(
        "separated_modes",
        "The posterior has separated modes.",
        "Neither the chains nor the Stein kernel can tell their proportions, so do not trust estimates that depend on those.",
        WarningSeverity.Unreliable);

    public static Concern Stuck { get; } = new(
        "stuck",
        "The chains accepted almost no proposals.",
        "Check the gradient, or allow a longer warm-up.",
        WarningSeverity.Unreliable);

    public static Concern Divergences { get; } = new(
        "divergences",
        "{1:N0} of {2:N0} trajectories diverged: they met curvature too sharp for the shortest step, so the chains may have missed " +
        "part of the posterior.",
        "Reparameterise the model, for instance by not centring a hierarchy, or check the gradient.",
        WarningSeverity.Caution);

    public static Concern UnevenCurvature { get; } = new(
        "uneven_curvature",
        "The posterior's curvature varies so much that NUTS explores it slowly. The chains may have missed part of a tail, which " +
        "would make standard deviations and standard errors too small.",
        "Reparameterise the model or tighten its priors, or compare with a run of many more [Draws|--draws].",
        WarningSeverity.Caution);

    public static Concern TreesCutShort { get; } = new(
        "trees_cut_short",
        "{1:N0} of {2:N0} trajectories were cut short at {3:N0} points, so the chains explore slowly.",
        "Look for parameters that neither the data nor the prior confines, or raise [Warmup|--warmup].",
        WarningSeverity.Caution);

    public static Concern OftenNonFinite { get; } = new(
        "often_non_finite",
        "The density was not finite at over 1% of the proposals.",
        "If the target has a boundary, the Stein kernel is biased there: transform the parameters so that they are unconstrained.",
        WarningSeverity.Caution);
}
