namespace SteinPi.Warnings;

// What the goodness-of-fit test had to work with.
internal sealed partial class Concern
{
    public static Concern TooDependentToTest { get; } = new(
        WarningCode.TooDependentToTest,
        "The chains move so slowly, for their length, that a small p-value may come from that and not from bias.",
        "Draw more.");

    public static Concern TooUnevenToTest { get; } = new(
        WarningCode.TooUnevenToTest,
        "Some stretches of the draws have a far larger discrepancy than the rest, as burn-in does. That hides bias from the test, so a " +
        "large p-value proves nothing.",
        "Leave out any burn-in[|, with --skip].");
}
