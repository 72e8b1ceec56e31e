namespace SteinPi.Warnings;

// How the chains ran.
internal sealed partial class Concern
{
    public static Concern WarmupCutShort { get; } = new(
        WarningCode.WarmupCutShort,
        "Warm-up was cut short to leave time for sampling. If the chains have suffered for it, another warning says so.",
        "Raise [TimeLimit|--time-limit].",
        WarningSeverity.Note);

    public static Concern SamplingCutShort { get; } = new(
        WarningCode.SamplingCutShort,
        "Sampling was cut short, so the chains have fewer draws than were asked for.",
        "Raise [TimeLimit|--time-limit], or lower [Draws|--draws].",
        WarningSeverity.Note);

    public static Concern PrecisionNotReached { get; } = new(
        WarningCode.PrecisionNotReached,
        "The time or the memory ran out while the worst mean's standard error was {1:G2} of its standard deviation, not {2:G2}.",
        "Raise [TimeLimit|--time-limit], [MemoryLimit|--memory-limit] or [StopAt|--stop-at].");

    public static Concern SeparatedModes { get; } = new(
        WarningCode.SeparatedModes,
        "The posterior has separated modes.",
        "Neither chains nor the Stein kernel can tell their proportions. Use [SamplerKind.Tempered|--sampler tempered], with " +
        "time to finish.",
        WarningSeverity.Unreliable);

    public static Concern Tempered { get; } = new(
        WarningCode.Tempered,
        "The posterior has separated modes, so the draws were tempered. A narrow mode far from the others may still have been missed.",
        "Ask for [SamplerKind.Tempered|--sampler tempered] to say that you expect this.",
        WarningSeverity.Note);

    public static Concern Improper { get; } = new(
        WarningCode.Improper,
        "Nothing confines {0}: log p does not fall as it grows without bound. The posterior is improper, so the run stopped early.",
        "Give it a proper prior.",
        WarningSeverity.Unreliable);

    public static Concern NotInLanes { get; } = new(
        WarningCode.NotInLanes,
        "The model ran one point at a time, and not in SIMD lanes, because {1}.",
        "The result is the same. For speed, compare variables themselves, or choose with IfLess.",
        WarningSeverity.Note);

    public static Concern NotNormalized { get; } = new(
        WarningCode.NotNormalized,
        "The prior of {0} looks flat, or cut off by a bound, so the evidence may be off by an unknown constant.",
        "Give each parameter a normalised prior. Under a bound, subtract its LogCdf, LogCcdf or LogInterval.");

    public static Concern EvidenceInDoubt { get; } = new(
        WarningCode.EvidenceInDoubt,
        "The log evidence has a standard error of {1:G2}, and an error that large is itself understated.",
        "Reparameterise so that the posterior is nearer to normal, or compare the models by leave-one-out.",
        WarningSeverity.Unreliable);

    public static Concern HighParetoK { get; } = new(
        WarningCode.HighParetoK,
        "Leaving out {0} changes the posterior too much for reweighing: Pareto k reaches {1:F2}, and should be below {2:F2}.",
        "Refit without those observations, or use a model that they surprise less.");

    public static Concern Stuck { get; } = new(
        WarningCode.Stuck,
        "The chains accepted almost no proposals.",
        "Check the gradient, or allow a longer warm-up.",
        WarningSeverity.Unreliable);

    public static Concern Divergences { get; } = new(
        WarningCode.Divergences,
        "{1:N0} of {2:N0} trajectories diverged: they met curvature too sharp for the shortest step, so the chains may have missed " +
        "part of the posterior.",
        "Reparameterise the model, for instance by not centring a hierarchy, or check the gradient.");

    public static Concern UnevenCurvature { get; } = new(
        WarningCode.UnevenCurvature,
        "The posterior's curvature varies so much that NUTS explores it slowly. The chains may have missed part of a tail, which " +
        "would make standard deviations and standard errors too small.",
        "Reparameterise the model or tighten its priors, or compare with a run of many more [Draws|--draws].");

    public static Concern TreesCutShort { get; } = new(
        WarningCode.TreesCutShort,
        "{1:N0} of {2:N0} trajectories were cut short at {3:N0} points, so the chains explore slowly.",
        "Look for parameters that neither the data nor the prior confines, or raise [Warmup|--warmup].");

    public static Concern OftenNonFinite { get; } = new(
        WarningCode.OftenNonFinite,
        "The density was not finite at over 1% of the proposals.",
        "If the target has a boundary, the Stein kernel is biased there: transform the parameters so that they are unconstrained.");
}
