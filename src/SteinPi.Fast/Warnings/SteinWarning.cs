namespace SteinPi;

/// <summary>Something that a user should know before trusting a result, in a form that a program can act on.</summary>
public sealed class SteinWarning
{
    /// <summary>One of <see cref="WarningCode"/>, such as <c>not_mixed</c>. It never changes, though the texts may.</summary>
    public required string Code { get; init; }

    /// <summary>Whether the result stands, needs a look, or must not be used.</summary>
    public WarningSeverity Severity { get; init; } = WarningSeverity.Caution;

    /// <summary>What was found.</summary>
    public required string Message { get; init; }

    /// <summary>What to do about it.</summary>
    public required string Remedy { get; init; }

    /// <summary>The names of the parameters concerned. Empty if it concerns the whole result.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>The same text with the tool's flags in place of the library's options, where the two differ.</summary>
    internal string? ToolText { get; init; }

    /// <summary>The word that introduces it in a printed result.</summary>
    internal string Label => Severity == WarningSeverity.Note ? "note" : "warning";

    /// <summary>The message, then the remedy: the text that a result's <c>Warnings</c> holds.</summary>
    public override string ToString() => $"{Message} {Remedy}";

    internal static bool AreReliable(IEnumerable<SteinWarning> warnings) =>
        warnings.All(warning => warning.Severity != WarningSeverity.Unreliable);
}
