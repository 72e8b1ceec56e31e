namespace SteinPi.Service;

/// <summary>Posterior summaries with their Monte Carlo errors, one for each name. A figure is null if there was no time for it.</summary>
/// <param name="Status">Whether the deadline cut the fit short.</param>
/// <param name="Names">The intercept and the slopes.</param>
/// <param name="Mean">Their means.</param>
/// <param name="MeanSe">The standard errors of the means.</param>
/// <param name="Sd">Their standard deviations.</param>
/// <param name="Interval">Their 5% and 95% quantiles.</param>
/// <param name="Positive">The probability that each is above 0.</param>
/// <param name="PositiveSe">The standard errors of those probabilities.</param>
/// <param name="Ksd">The discrepancy of the weighted draws. A quick fit has none.</param>
/// <param name="MaxRHat">The worst R-hat.</param>
/// <param name="Reliable">False if a warning says that the figures must not be used.</param>
/// <param name="Warnings">What to know before trusting the rest.</param>
internal sealed record FitResponse(
    SteinStatus Status, string[] Names, double?[] Mean, double?[] MeanSe, double?[] Sd, double?[][] Interval, double?[] Positive,
    double?[] PositiveSe, double? Ksd, double? MaxRHat, bool Reliable, string[] Warnings);
