namespace SteinPi.Warnings;

// What the tool made of its flags.
internal sealed partial class Concern
{
    public static Concern FlagIgnored { get; } = new(
        WarningCode.FlagIgnored,
        "{1} has no effect on {2}.",
        "Leave it out.",
        WarningSeverity.Note);

    public static Concern WeightsNotGiven { get; } = new(
        WarningCode.WeightsNotGiven,
        "The draws have a column of weights, which was not used.",
        "It counts only if the file is also given as [the weights|--weights].");
}
