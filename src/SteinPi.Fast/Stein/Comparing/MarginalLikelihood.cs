namespace SteinPi;

/// <summary>The logarithm of a model's evidence. The difference between two models' is their log Bayes factor.</summary>
public sealed class MarginalLikelihood
{
    internal MarginalLikelihood(Estimate log, IReadOnlyList<SteinWarning> warnings) =>
        (Value, StandardError, WarningDetails) = (log.Value, log.StandardError, warnings);

    /// <summary>The logarithm of the integral of the model's density over its parameters.</summary>
    public double Value { get; }

    /// <summary>Its Monte Carlo standard error.</summary>
    public double StandardError { get; }

    /// <summary>The posterior's warnings, and any about the evidence itself.</summary>
    public IReadOnlyList<SteinWarning> WarningDetails { get; }

    /// <summary>Whether no warning is <see cref="WarningSeverity.Unreliable"/>.</summary>
    public bool IsReliable => SteinWarning.AreReliable(WarningDetails);

    /// <summary>The value and its error, with any warnings.</summary>
    public override string ToString() => string.Join(
        Environment.NewLine,
        WarningDetails.Select(warning => $"{warning.Label}: {warning}").Prepend(new Estimate(Value, StandardError).ToString()));
}
