namespace SteinPi.Paper;

/// <summary>
/// Whether a fit's warnings and error bars can be believed: false alarms, coverage, and wrong answers that are called reliable.
/// </summary>
internal sealed class VerdictStudy(SampleOptions options)
{
    // A mean is wrong when it is off by so many standard errors and standard deviations, and accurate when within the second.
    private const double WrongInErrors = 5, WrongInDeviations = 0.05;

    public void Run(IEnumerable<KnownPosterior> posteriors, int seeds, DiskCache cache)
    {
        Console.WriteLine(
            "| Posterior | In lanes | Accurate | With an alarm | Covered | Wrong, yet reliable | Alarms |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        List<Verdict> all = [];
        foreach (KnownPosterior known in posteriors)
        {
            Verdict[] runs = [.. Enumerable.Range(100, seeds)
                .Select(seed => Judge(known.Truth, Stein.Sample(known.Target, options with { Seed = seed })))];
            Print(known.Name, runs);
            all.AddRange(runs);
        }

        Print("all", all);
    }

    private static Verdict Judge(Truth truth, Posterior posterior)
    {
        (double Miss, double Error)[] means = [.. posterior.UnconstrainedSummary.Quantities.Select((row, k) => (
            Math.Abs(row.Mean.Value - truth.Values[Marginals.MeanRow, k]) / truth.Values[Marginals.DeviationRow, k],
            double.Hypot(row.Mean.StandardError, truth.StandardErrors[Marginals.MeanRow, k]) / truth.Values[Marginals.DeviationRow, k]))];
        return new(
            posterior.Report.RanInLanes,
            means.All(mean => mean.Miss < WrongInDeviations),
            posterior.WarningDetails.FirstOrDefault(warning => warning.Severity != WarningSeverity.Note)?.Code,
            means.Average(mean => mean.Miss <= Math.Max(2 * mean.Error, Truth.Negligible) ? 1.0 : 0),
            posterior.IsReliable && means.Any(mean => mean.Miss > Math.Max(WrongInErrors * mean.Error, WrongInDeviations)));
    }

    private static void Print(string name, IReadOnlyList<Verdict> runs)
    {
        double? covered = runs.Where(run => run.Alarm is null).Average(run => (double?)run.Covered);
        object[] cells =
        [
            name, runs.Count(run => run.IsInLanes), $"{runs.Count(run => run.IsAccurate)} of {runs.Count}",
            runs.Count(run => run is { IsAccurate: true, Alarm: not null }), FormattableString.Invariant($"{covered:P0}"),
            runs.Count(run => run.IsWrong), string.Join(' ', runs.Select(run => run.Alarm).Distinct()),
        ];
        Console.WriteLine($"| {string.Join(" | ", cells)} |");
    }

    private sealed record Verdict(bool IsInLanes, bool IsAccurate, string? Alarm, double Covered, bool IsWrong);
}
