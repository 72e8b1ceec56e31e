namespace SteinPi.Warnings;

// What the tool made of its flags.
internal sealed partial class Concern
{
    public static Concern FlagIgnored { get; } = new(
        "flag_ignored",
        "{1} has no effect on {2}.",
        "Leave it out.");

    public static Concern WeightsNotGiven { get; } = new(
        "weights_not_given",
        "The draws have a column of weights, which was not used.",
        "It counts only if the file is also given as [the weights|--weights].");
}
