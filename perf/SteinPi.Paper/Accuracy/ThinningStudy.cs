using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>Each method's 100 picks beside every 30th draw, all from the same 3,000 draws of MALA on P.</summary>
internal static class ThinningStudy
{
    private const int Picks = 100;
    private const int Stride = 30;

    private static readonly ThinningMethod[] s_methods = Enum.GetValues<ThinningMethod>();

    public static void Run(IEnumerable<KnownPosterior> posteriors, int seeds, DiskCache cache)
    {
        Console.WriteLine($"Errors in means / standard deviations / quantiles / correlations over {seeds} seeds, then gains over them.");
        Markdown.Header(["posterior", "d", "every 30th draw", .. s_methods.Select(method => $"{method}")]);
        List<Score[]> gains = [];
        List<string[]> masses = [];
        foreach (KnownPosterior posterior in posteriors)
        {
            double[] correlations = cache.GetOrAdd($"correlations-1-{posterior.Name}", () =>
                Correlations(Contender.RawChains(posterior.Target, Contender.Shared(-1) with { Draws = 50_000 })));
            Draws[] chains = [.. Enumerable.Range(1, seeds).Select(seed => Contender.RawChains(posterior.Target, Contender.Shared(seed)))];
            Draws[][] picks =
                [Array.ConvertAll(chains, Evenly), .. s_methods.Select(method => Array.ConvertAll(chains, each => Thin(each, method)))];
            Score Judge(Draws run) =>
                new(posterior.Truth.Score(run), Correlations(run).Zip(correlations, (a, b) => a - b).RootMeanSquare());
            Score[] scores = [.. picks.Select(runs => Score.Combine(runs.Select(Judge), Statistics.RootMeanSquare))];
            gains.Add([.. scores[1..].Select(score => scores[0] / score)]);
            Markdown.Row([posterior.Name, $"{posterior.Target.Dimension}", $"{scores[0]}", .. gains[^1].Select(gain => $"{gain}")]);
            if (posterior.Name.Contains("mixture", StringComparison.Ordinal))
            {
                double mass = ((ExactPosterior)posterior.Target).MarginalOf(0).Cdf(0);
                masses.Add([posterior.Name, Markdown.Number(mass), .. picks.Prepend(chains).Select(runs => MassError(runs, mass))]);
            }
        }

        Markdown.Header("", "median gain", "least gain");
        foreach ((int index, ThinningMethod method) in s_methods.Index())
        {
            Score[] own = [.. gains.Select(row => row[index])];
            Markdown.Row($"{method}", $"{Score.Combine(own, Statistics.Median)}", $"{Score.Combine(own, Enumerable.Min)}");
        }

        if (masses.Count > 0)
        {
            Markdown.Header(["error in P(x₁ < 0)", "truth", "all draws", "every 30th draw", .. s_methods.Select(method => $"{method}")]);
            masses.ForEach(Markdown.Row);
        }
    }

    private static Draws Evenly(Draws draws) => draws.Rows([.. Enumerable.Range(0, Picks).Select(pick => Stride * pick)]);

    private static Draws Thin(Draws draws, ThinningMethod method) =>
        draws.Rows(Stein.Thin(draws, Picks, new() { Method = method, Threads = 1 }).Indices);

    private static double[] Correlations(Draws draws)
    {
        double[][] columns = Columns.Of(draws.Points.Span, draws.Dimension);
        return [.. columns.SelectMany((column, k) => columns[..k].Select(other => Correlation.Pearson(column, other)))];
    }

    private static string MassError(Draws[] runs, double mass) => Markdown.Number(
        runs.Select(run => Columns.Of(run.Points.Span, run.Dimension)[0].Average(x => x < 0 ? 1 : 0) - mass).RootMeanSquare());

    private readonly record struct Score(Errors Marginals, double Correlations)
    {
        public static Score operator /(Score a, Score b) => new(a.Marginals / b.Marginals, a.Correlations / b.Correlations);

        public static Score Combine(IEnumerable<Score> scores, Func<IEnumerable<double>, double> reduce)
        {
            Score[] all = [.. scores];
            return new(Errors.Combine(all.Select(score => score.Marginals), reduce), reduce(all.Select(score => score.Correlations)));
        }

        public override string ToString() => $"{Marginals} / {Markdown.Number(Correlations)}";
    }
}
