using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>The methods of Table 1, judged by their 1-Wasserstein distance from the gold-standard draws.</summary>
internal sealed class WassersteinExperiment(Suite suite) : IExperiment
{
    private static readonly SteinOptions s_oneThread = new() { Threads = 1 };
    private static readonly Method[] s_methods = [Method.Plain, .. Suite.Methods.Where(method => method.IsWeighted)];

    private readonly Settings _settings = suite.Settings;

    public IEnumerable<Unit> Units => suite.Problems.SelectMany(UnitsOf);

    public Section Report(Results results)
    {
        return new(
            "1-Wasserstein distance against n",
            $"The exact distance, in unconstrained coordinates, to at most {_settings.GoldDraws:N0} evenly spaced gold-standard draws. " +
            $"Means and standard errors over {_settings.WassersteinReplicates} windows.")
        {
            Findings = [.. Suite.Kernels.Select(kernel =>
                $"{kernel}, n = {_settings.WassersteinSize}: {Compare(Method.Sis(kernel), Method.Plain)}; " +
                $"{Compare(Method.Spis(kernel), Method.Plain)}; {Compare(Method.Spis(kernel), Method.Sis(kernel))}.")],
            Checks =
            [
                new("MALA comes closer from the first n to the last", suite.Problems
                    .Select(problem => CurveOf(problem, Method.Plain)).All(curve => curve.Last.Mean < curve.First.Mean)),
            ],
            Exhibits = [suite.Plot("wasserstein", "n", "distance", problem => s_methods.Select(method => CurveOf(problem, method)))],
        };

        Curve CurveOf(Problem problem, Method method) => method.IsWeighted
            ? results.Curve(method, UnitsOf(problem))
            : results.Curve(method, UnitsOf(problem)) with { Label = method.Algorithm, Pen = new(Pen.Black, Pen.Dotted) };

        string Compare(Method method, Method rival)
        {
            double Ratio(Problem problem) => CurveOf(problem, method).Last.Mean / CurveOf(problem, rival).Last.Mean;
            return $"{method.Algorithm} is closer than {rival.Algorithm} on {suite.Tally(problem => Ratio(problem) < 1)} " +
                $"(median ratio {suite.Problems.Select(Ratio).Median():F2})";
        }
    }

    private IEnumerable<Unit> UnitsOf(Problem problem) => Settings.SizesUpTo(_settings.WassersteinSize).Select(n => new Unit(
        suite.ChainsOf(problem),
        $"Wasserstein to {_settings.GoldDraws}; n = {n}; {_settings.WassersteinReplicates} replicates; gap {Settings.Tolerance}",
        source => Measure(source, Reference(problem), n)));

    private IEnumerable<Observation> Measure(Source source, Draws reference, int n) =>
        from method in s_methods
        from replicate in Enumerable.Range(0, _settings.WassersteinReplicates)
        select new Observation(method.ToString(), n, method.IsWeighted
            ? Stein.WassersteinToReference(source.Weigh(method, n, replicate), reference, s_oneThread)
            : Stein.Wasserstein(source.Take(method, n, replicate), reference, options: s_oneThread));

    private Draws Reference(Problem problem)
    {
        var gold = new Draws(problem.GoldDraws, default, problem.Target.Dimension);
        int count = Math.Min(gold.Count, _settings.GoldDraws);
        return gold.Rows([.. Enumerable.Range(0, count).Select(i => (int)((long)i * gold.Count / count))]);
    }
}
