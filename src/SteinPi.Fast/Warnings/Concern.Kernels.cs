namespace SteinPi.Warnings;

// How the kernel fitted the draws.
internal sealed partial class Concern
{
    public static Concern SingularCovariance { get; } = new(
        WarningCode.SingularCovariance,
        "The draws' covariance is singular (too few distinct draws, or columns that depend on others), so each column was scaled on its " +
        "own.",
        "Draw more, or leave out the columns that depend on others.");

    public static Concern ConstantColumns { get; } = new(
        WarningCode.ConstantColumns,
        "Some columns are constant and left unscaled: {0}. Draws that never move cannot represent a density.",
        "Leave them out[|, with --columns].");

    public static Concern NoMode { get; } = new(
        WarningCode.NoMode,
        "No mode with a negative-definite Hessian was found, so the kernel's centre and precision come from the draws' mean and " +
        "covariance.",
        "The whitened geometry needs no mode.",
        WarningSeverity.Note);

    public static Concern PoorProxy { get; } = new(
        WarningCode.PoorProxy,
        "The proxy fits badly: over the draws, log q − log p spans {1:G3} with standard deviation {2:G3}, so gradient-free results may " +
        "be poor.",
        "Drop burn-in, or give scores or a closer proxy.");
}
