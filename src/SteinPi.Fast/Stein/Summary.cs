using System.Text.Json.Serialization;

namespace SteinPi;

/// <summary>Means, standard deviations and quantiles, each with its Monte Carlo standard error, and the chains' diagnostics.</summary>
/// <remarks>It goes through System.Text.Json and back.</remarks>
public sealed class Summary
{
    /// <summary>A row for each parameter or derived quantity.</summary>
    public required IReadOnlyList<QuantitySummary> Quantities { get; init; }

    /// <summary>The probabilities of the quantiles.</summary>
    public required IReadOnlyList<double> Probabilities { get; init; }

    /// <summary>How many draws the chains had.</summary>
    public long DrawCount { get; init; }

    /// <summary>Whether the estimates could draw on Stein's identities. Otherwise they are plain averages.</summary>
    public bool UsesScores { get; init; }

    /// <summary>How the call ended.</summary>
    public SteinStatus Status { get; init; }

    /// <summary>
    /// The plain estimates, if the draws and scores fail Stein's identities; otherwise null. Those are right if the scores or a
    /// boundary are at fault, and this summary's own are the better ones if the draws are biased.
    /// </summary>
    public Summary? Plain { get; init; }

    /// <summary>What a user should know before trusting the result. Usually empty.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Warnings => field ??= [.. WarningDetails.Select(warning => warning.ToString())];

    /// <summary>Each of <see cref="Warnings"/> as data: its code, the parameters concerned and a remedy.</summary>
    public IReadOnlyList<SteinWarning> WarningDetails { get; init; } = [];

    /// <summary>Whether none of <see cref="Warnings"/> is <see cref="WarningSeverity.Unreliable"/>.</summary>
    [JsonIgnore]
    public bool IsReliable => SteinWarning.AreReliable(WarningDetails);

    private NameLookup Lookup => field ??= new([.. Quantities.Select(quantity => quantity.Name)]);

    /// <summary>The row at a position, counted from 0.</summary>
    public QuantitySummary this[int index] => Quantities[index];

    /// <summary>The row of a name, such as <c>tau</c>, <c>beta.1</c> or <c>beta[1]</c>.</summary>
    /// <exception cref="KeyNotFoundException">No one row has the name. The message suggests others.</exception>
    public QuantitySummary this[string name] => Quantities[Lookup.Find(name)];

    /// <summary>The rows of all the elements of a vector or matrix, such as <c>beta</c>.</summary>
    /// <exception cref="KeyNotFoundException">Nothing has the name. The message suggests others.</exception>
    public IReadOnlyList<QuantitySummary> Vector(string name) => Array.ConvertAll(Lookup.Elements(name).ToArray(), row => Quantities[row]);

    /// <summary>The tool's table, with as many digits as the errors support, and then any plain estimates and warnings.</summary>
    public override string ToString() =>
        string.Join(Environment.NewLine,
            SummaryTable.Lines(this, int.MaxValue).Concat(WarningDetails.Select(warning => $"{warning.Label}: {warning}")));
}
