using System.Text.Json.Serialization;

namespace SteinPi;

/// <summary>One row of a <see cref="Summary"/>.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class QuantitySummary
{
    /// <summary>The name of the parameter or derived quantity.</summary>
    public required string Name { get; init; }

    /// <summary>Its posterior mean.</summary>
    public required Estimate Mean { get; init; }

    /// <summary>Its posterior standard deviation.</summary>
    public required Estimate StandardDeviation { get; init; }

    /// <summary>One for each of <see cref="Summary.Probabilities"/>.</summary>
    public required IReadOnlyList<Estimate> Quantiles { get; init; }

    /// <summary>The rank-normalised split R-hat of the raw chains. NaN for a constant, and for chains too short to split.</summary>
    public required double RHat { get; init; }

    /// <summary>The bulk effective sample size of the raw chains. The estimates are usually worth far more draws than this.</summary>
    public required double Ess { get; init; }

    /// <summary>The name, the mean and the standard deviation.</summary>
    public override string ToString() => $"{Name}: mean {Mean}, sd {StandardDeviation}";
}
