namespace SteinPi.Warnings;

// How the search for optimal weights ended.
internal sealed partial class Concern
{
    public static Concern MatrixFree { get; } = new(
        WarningCode.MatrixFree,
        "Exact weights would exceed the memory limit, so they were sought by an iteration that never stores K.",
        "Raise [MemoryLimit|--memory-limit], or use [Stein.Calibrate|--method calibrated].",
        WarningSeverity.Note);

    public static Concern IterationDidNotWin { get; } = new(
        WarningCode.IterationDidNotWin,
        "The iteration did not beat the exact solver's weights on fewer points, so those are the answer.",
        "Raise [MemoryLimit|--memory-limit] for more points.",
        WarningSeverity.Note);

    public static Concern WeighedSubset { get; } = new(
        WarningCode.WeighedSubset,
        "Only {1:N0} evenly spaced states of {2:N0} were weighed. The gap is over all of them.",
        "Raise [TimeLimit|--time-limit], or use [Stein.Calibrate|--method calibrated].",
        WarningSeverity.Note);

    public static Concern GapIsBound { get; } = new(
        WarningCode.GapIsBound,
        "There was no time to find the gap over all the draws, so it is an upper bound.",
        "Raise [TimeLimit|--time-limit].",
        WarningSeverity.Note);

    public static Concern SupportLimited { get; } = new(
        WarningCode.SupportLimited,
        "The optimum needs more points than the limit allows. The gap is over all the draws.",
        "Raise [MaxPoints or MemoryLimit|--max-points or --memory-limit] for a lower KSD.",
        WarningSeverity.Note);

    public static Concern WorkLimit { get; } = new(
        WarningCode.WorkLimit,
        "Weighing ended at the default limit on work.",
        "Set [TimeLimit|--time-limit] to go on for longer.",
        WarningSeverity.Note);

    public static Concern UniformNotMeasured { get; } = new(
        WarningCode.UniformNotMeasured,
        "There was no time to measure the KSD of uniform weights on all the draws, which may be lower.",
        "Raise [TimeLimit|--time-limit].",
        WarningSeverity.Note);
}
