using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>Table 1: the KSD of MALA, SIS-MALA and SΠIS-MALA under two kernels.</summary>
internal sealed class Table1Experiment(Suite suite) : IExperiment
{
    private const double CloseFactor = 1.5;

    public IEnumerable<Unit> Units => suite.Problems.Select(UnitOf);

    public Section Report(Results results)
    {
        KsdRow[] rows = [.. suite.Problems.Select(problem => RowOf(problem, results))];
        KsdRow[] known = [.. rows.Where(row => row.Cells.All(cell => cell.Published is not null))];
        double[] medians = [.. Suite.Methods.Select(method => known.Select(row => row[method].Ratio).Median())];
        List<Check> checks =
        [
            results.CheckCertificates(Units),
            new("Weights lower MALA's KSD on every posterior", rows.All(row =>
                Suite.Kernels.All(kernel => row[Method.Sis(kernel)].Ksd.Mean < row[Method.Raw(kernel)].Ksd.Mean))),
        ];

        // A median of fewer could rest on a row that is known not to match.
        if (known.Length >= 3)
        {
            checks.Add(new($"Each column's median is within a factor of {CloseFactor} of the paper's", medians.All(IsClose)));
        }

        return new(
            "Table 1",
            $"The mean KSD of {Settings.TableSize:N0} steps, with its standard error over {suite.Settings.Replicates} random windows of " +
            $"a chain of {suite.Settings.ChainSteps:N0}. Bold is the paper's rule for significance: the lowest mean for its kernel, " +
            "with an error bar that overlaps no other.")
        {
            Findings = [.. CompareWithPaper(known, medians), .. Suite.Kernels.Select(kernel => CountWins(rows, kernel))],
            Checks = checks,
            Exhibits = [new KsdTable("table1", rows)],
        };
    }

    private static bool IsClose(double ratio) => ratio is >= 1 / CloseFactor and <= CloseFactor;

    private static bool IsFar(KsdCell cell) => cell.Method.IsWeighted && !IsClose(cell.Ratio!.Value);

    private static string[] CompareWithPaper(KsdRow[] rows, double[] medians)
    {
        if (rows.Length == 0)
        {
            return ["The checkout has no table1.csv with these posteriors, so the paper's figures are not shown."];
        }

        string[] far = [.. from row in rows where row.Cells.Any(IsFar) select row.Posterior];
        return
        [
            $"Median ratio to the paper: {string.Join(", ", Suite.Methods.Zip(medians, (method, median) => $"{method} {median:F3}"))}.",
            $"Within a factor of {CloseFactor} in all four weighted columns: {rows.Length - far.Length} of {rows.Length} rows." +
            (far.Length > 0 ? $" The others: {string.Join(", ", far)}." : ""),
        ];
    }

    private static string CountWins(KsdRow[] rows, SteinKernel kernel)
    {
        (Method raw, Method sis, Method spis) = (Method.Raw(kernel), Method.Sis(kernel), Method.Spis(kernel));
        return $"{kernel}: SΠIS has a lower mean than SIS on {Share(row => row[spis].Ksd.Mean < row[sis].Ksd.Mean)}, " +
            $"is significantly best on {Share(row => row[spis].IsBest)} " +
            $"and is significantly below MALA on {Share(row => row[spis].Ksd.IsSignificantlyBelow(row[raw].Ksd))}. " +
            $"SIS is significantly best on {Share(row => row[sis].IsBest)}. " +
            $"The paper has SΠIS ahead of SIS on {(kernel.Order is null ? 73 : 65)}%.";

        string Share(Func<KsdRow, bool> holds) => $"{rows.Count(holds)} ({100.0 * rows.Count(holds) / rows.Length:0.#}%)";
    }

    private Unit UnitOf(Problem problem) => suite.Discrepancies(problem, Settings.TableSize);

    private KsdRow RowOf(Problem problem, Results results)
    {
        Dictionary<string, double> paper = suite.Database.Published.GetValueOrDefault(problem.Name, []);
        return new(problem.Name, problem.Target.Dimension, [.. Suite.Methods.Select(CellOf)]);

        Average Ksd(Method method) => results.Curve(method, UnitOf(problem)).Last;

        KsdCell CellOf(Method method)
        {
            IEnumerable<Method> rivals = Suite.Methods.Where(other => other.Kernel == method.Kernel && other != method);
            string column = $"{method.Kernel}_{method.Algorithm.Replace('Π', 'P')}".ToLowerInvariant();
            double? published = paper.TryGetValue(column, out double ksd) ? ksd : null;
            return new(method, Ksd(method), Ksd(method).IsSignificantlyBelow(rivals.Select(Ksd)), published);
        }
    }
}
