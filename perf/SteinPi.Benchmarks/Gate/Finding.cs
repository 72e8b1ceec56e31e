namespace SteinPi.Benchmarks;

/// <summary>The verdict on one workload. It passes if there are no problems.</summary>
internal sealed record Finding(
    string Workload, double Seconds, int Attempts, Figures Measured, Figures Expected, double TimeLimit, string[] Problems)
{
    /// <summary>The time as a multiple of what was expected.</summary>
    public double Change => Measured.Time / Expected.Time;

    /// <param name="trial">The evidence.</param>
    /// <param name="operations">The counts, or null to leave them out.</param>
    /// <param name="expected">From a baseline or another commit.</param>
    /// <param name="timeLimit">The largest <see cref="Change"/> that passes.</param>
    /// <param name="countLimit">The largest multiple of the expected counts that passes, or null if they must be equal.</param>
    public static Finding Judge(Trial trial, Operations? operations, Figures expected, double timeLimit, double? countLimit = null)
    {
        List<string> problems = [];
        if (!(trial.Ratio <= timeLimit * expected.Time))
        {
            problems.Add($"takes {trial.Ratio / expected.Time:F2} times as long");
        }

        if (trial.Bytes > expected.Bytes)
        {
            problems.Add($"allocates {trial.Bytes} bytes, not {expected.Bytes}");
        }

        if (operations is not null && expected.Operations is { } counts
            && !(countLimit is { } factor ? operations.IsWithin(factor, counts) : operations == counts))
        {
            problems.Add($"counts were {counts}");
        }

        var measured = new Figures(trial.Ratio, trial.Bytes, operations);
        return new(trial.Name, trial.Seconds, trial.Attempts, measured, expected, timeLimit, [.. problems]);
    }
}
