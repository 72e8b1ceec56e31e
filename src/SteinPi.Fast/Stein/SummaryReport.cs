using System.Text.Json.Serialization;

namespace SteinPi;

/// <summary>What a summary found, apart from its estimates.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct SummaryReport
{
    /// <inheritdoc cref="Summary.Status"/>
    public SteinStatus Status { get; init; }

    /// <inheritdoc cref="Summary.UsesScores"/>
    public bool UsesScores { get; init; }

    /// <summary>The largest rank-normalised split R-hat of any quantity.</summary>
    public double MaxRHat { get; init; }

    /// <summary>The smallest bulk effective sample size of any quantity.</summary>
    public double MinEss { get; init; }
}
