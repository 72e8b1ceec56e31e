namespace SteinPi.Service;

/// <summary>Posterior summaries, one for each name. A diagnostic is null when there was no time to compute it.</summary>
internal sealed record FitResponse(
    SteinStatus Status, IReadOnlyList<string> Names, double[] Mean, double[] Sd, double? Ksd, double? MaxRHat, string[] Warnings);
