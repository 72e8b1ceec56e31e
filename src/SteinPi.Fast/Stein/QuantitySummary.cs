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

    /// <summary>
    /// The rank-normalised R-hat of the raw chains: split, or nested for many short ones. NaN for a constant, or too few draws.
    /// </summary>
    public required double RHat { get; init; }

    /// <summary>The bulk effective sample size of the raw chains. The estimates are usually worth far more draws than this.</summary>
    public required double Ess { get; init; }

    /// <summary>The lesser of the raw chains' effective sample sizes for the 5% and the 95% quantiles.</summary>
    public double TailEss { get; init; } = double.NaN;

    /// <summary>The name, the mean and the standard deviation.</summary>
    public override string ToString() => $"{Name}: mean {Mean}, sd {StandardDeviation}";
}
