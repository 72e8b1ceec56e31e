using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>Stein Π-thinning of a fixed window as the picks grow, beside the optimal weights on that window.</summary>
internal sealed class ThinningExperiment(Suite suite) : IExperiment
{
    private const int Size = 1000;

    private static readonly int[] s_picks = [1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300, 500, Size];

    public IEnumerable<Unit> Units => suite.Problems.SelectMany(problem => new[] { UnitOf(problem), suite.Discrepancies(problem, Size) });

    public Section Report(Results results)
    {
        return new(
            "Thinning against m",
            $"The KSD of m greedy picks from {Size:N0} steps of the Π-invariant chain (SΠT), and of optimal weights on the same steps " +
            $"(SΠIS). Means and standard errors over {suite.Settings.Replicates} windows.")
        {
            Findings = [.. Suite.Kernels.Select(kernel =>
                $"{kernel}: at the median posterior, thinning's KSD over the optimum is " +
                $"{string.Join(", ", new[] { Size / 10, Size / 2, Size }.Select(m => $"{Excesses(kernel, m).Median():F2} at m = {m}"))}.")],
            Checks =
            [
                new("Thinning never beats the optimal weights", Suite.Kernels.All(kernel =>
                    Excesses(kernel, Size).Min() >= 1 - Settings.Tolerance)),
                new("Its KSD falls from the first pick to the last", Suite.Kernels.All(kernel =>
                    suite.Problems.Select(problem => Thinned(problem, kernel)).All(curve => curve.Last.Mean < curve.First.Mean))),
            ],
            Exhibits = [suite.Plot("thinning", "m", "KSD", problem => Suite.Kernels.SelectMany(kernel => Both(problem, kernel)))],
        };

        Curve Thinned(Problem problem, SteinKernel kernel) => results.Curve(Label(kernel), Pen.For(Method.Sis(kernel)), UnitOf(problem));

        Curve Optimal(Problem problem, SteinKernel kernel) => results.Curve(Method.Spis(kernel), suite.Discrepancies(problem, Size));

        Curve[] Both(Problem problem, SteinKernel kernel)
        {
            Curve optimal = Optimal(problem, kernel);
            return [Thinned(problem, kernel), optimal with { Points = [(1, new(optimal.Last.Mean)), (Size, optimal.Last)] }];
        }

        IEnumerable<double> Excesses(SteinKernel kernel, int m) => suite.Problems.Select(problem =>
            Thinned(problem, kernel).Points.Single(point => point.X == m).Y.Mean / Optimal(problem, kernel).Last.Mean);
    }

    private static string Label(SteinKernel kernel) => $"{kernel} SΠT";

    private Unit UnitOf(Problem problem) => new(
        suite.ChainsOf(problem),
        $"thinning of {Size} to {string.Join(", ", s_picks)}; {suite.Settings.Replicates} replicates",
        source =>
            from kernel in Suite.Kernels
            from replicate in Enumerable.Range(0, suite.Settings.Replicates)
            let ksd = source.ThinningDiscrepancies(Method.Spis(kernel), Size, replicate)
            from m in s_picks
            select new Observation(Label(kernel), m, ksd[m - 1]));
}
