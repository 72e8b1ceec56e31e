namespace SteinPi.Paper;

/// <summary>The methods of Table 1 as n grows.</summary>
internal sealed class KsdExperiment(Suite suite) : IExperiment
{
    private static readonly int[] s_sizes = Settings.SizesUpTo(Settings.TableSize);

    public IEnumerable<Unit> Units => suite.Problems.SelectMany(UnitsOf);

    public Section Report(Results results)
    {
        Gallery gallery = suite.Plot("ksd", "n", "KSD", problem => Suite.Methods.Select(method => results.Curve(method, UnitsOf(problem))));
        return new("KSD against n", $"Means and standard errors over {suite.Settings.Replicates} windows. The dimension is in parentheses.")
        {
            Findings = [.. Suite.Kernels.Select(kernel =>
                $"{kernel}: SΠIS has a lower mean than SIS on {string.Join(", ", s_sizes.Select(n => $"{Wins(kernel, n)} at n = {n}"))}.")],
            Checks =
            [
                results.CheckCertificates(Units),
                new("The KSD of SIS falls from the first n to the last", suite.Problems.All(problem => Suite.Kernels.All(kernel =>
                    Ksd(problem, Method.Sis(kernel), s_sizes[^1]) < Ksd(problem, Method.Sis(kernel), s_sizes[0])))),
            ],
            Exhibits = [gallery],
        };

        double Ksd(Problem problem, Method method, int n) => results.Curve(method, suite.Discrepancies(problem, n)).Last.Mean;

        string Wins(SteinKernel kernel, int n) =>
            suite.Tally(problem => Ksd(problem, Method.Spis(kernel), n) < Ksd(problem, Method.Sis(kernel), n));
    }

    private IEnumerable<Unit> UnitsOf(Problem problem) => s_sizes.Select(n => suite.Discrepancies(problem, n));
}
