namespace SteinPi.Paper;

/// <summary>One replicate's value at one point of a curve.</summary>
/// <param name="Series">The curve's label.</param>
/// <param name="X">Where along it.</param>
/// <param name="Value">What was measured.</param>
/// <param name="Gap">The certificate of the weights behind the value, if there were any.</param>
internal readonly record struct Observation(string Series, double X, double Value, double Gap = 0);

/// <summary>A source of draws that is opened only if one of its units has no stored result.</summary>
/// <param name="Name">What to call it while it runs.</param>
/// <param name="Settings">Everything else that its draws depend on.</param>
/// <param name="Open">Makes the source.</param>
internal sealed record Subject(string Name, string Settings, Func<Source> Open);

/// <summary>A piece of work whose result is stored whole or not at all.</summary>
/// <param name="Subject">The draws that it uses.</param>
/// <param name="Task">What it computes, with every setting that it adds to the subject's.</param>
/// <param name="Compute">The work.</param>
internal sealed record Unit(Subject Subject, string Task, Func<Source, IEnumerable<Observation>> Compute)
{
    public string Key => $"{Subject.Name}; {Subject.Settings}; {Task}";

    public static Unit Discrepancies(Subject subject, IReadOnlyList<Method> methods, int n, int replicates) => new(
        subject,
        $"KSD of {string.Join(", ", methods)}; n = {n}; {replicates} replicates; gap {Settings.Tolerance}",
        source =>
            from method in methods
            from replicate in Enumerable.Range(0, replicates)
            select source.Discrepancy(method, n, replicate));

    /// <summary>The density of one coordinate, as a histogram of n draws.</summary>
    public static Unit Marginal(Subject subject, Method method, int n, int axis, Interval bins) => new(
        subject,
        $"marginal {axis} of {method.Distribution}; n = {n}; {bins}",
        source =>
        {
            Draws draws = source.Take(method, n, replicate: 0);
            ILookup<int, int> rows = Enumerable.Range(0, n).ToLookup(row => bins.CellOf(draws.Points.Span[row * draws.Dimension + axis]));
            return bins.Middles.Select((x, bin) => new Observation(method.Distribution, x, rows[bin].Count() / (n * bins.Width)));
        });
}
