using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>Our summaries beside the plain ones and the best peer's, all from the same 4,000 draws of a sampler on P.</summary>
internal sealed class EstimatesStudy(SamplerKind sampler)
{
    private const int Chains = 4;

    public void Run(IEnumerable<KnownPosterior> posteriors, int seeds, DiskCache cache)
    {
        Console.WriteLine($"Errors in means / standard deviations / quantiles, in posterior standard deviations, over {seeds} seeds.");
        Markdown.Header(
            "posterior", "d", "reference floor", "raw", "control variates", "ours", "gain over raw", "gain over control variates",
            "covered, %", "runs warned");
        List<Row> rows = [];
        foreach (KnownPosterior posterior in posteriors)
        {
            var row = new Row(posterior, [.. Enumerable.Range(1, seeds).Select(seed => Try(posterior, seed, cache))]);
            rows.Add(row);
            Markdown.Row(
                posterior.Name, $"{posterior.Target.Dimension}", posterior.IsExact ? "exact" : $"{posterior.Truth.Floor}", $"{row.Raw}",
                $"{row.Peer}", $"{row.Ours}", $"{row.Raw / row.Ours}", $"{row.Peer / row.Ours}", $"{Coverage(row.Trials)}",
                $"{row.Trials.Count(trial => trial.Warned)}");
        }

        Conclude("All", rows);
        if (rows.Any(row => row.Posterior.IsExact) && !rows.All(row => row.Posterior.IsExact))
        {
            Conclude("Exact", [.. rows.Where(row => row.Posterior.IsExact)]);
            Conclude("PosteriorDB", [.. rows.Where(row => !row.Posterior.IsExact)]);
        }
    }

    private static Answer Summarize(Draws draws)
    {
        Summary summary = Stein.Summarize(draws, new() { Chains = Chains, Probabilities = Marginals.Probabilities, Threads = 1 });
        return new(Marginals.Of(summary), Marginals.Of(summary, estimate => estimate.StandardError), summary.Warnings.Count > 0);
    }

    private Trial Try(KnownPosterior posterior, int seed, DiskCache cache)
    {
        Truth truth = posterior.Truth;
        Draws draws = Contender.RawChains(posterior.Target, Contender.Shared(seed) with { Chains = Chains, Draws = 1000 }, sampler);
        double[] peer =
            cache.GetOrAdd($"control-variates-1-{DiskCache.Hash(draws.Points.Span)}", () => ControlVariates.Estimate(draws).Values);
        Answer ours = Summarize(draws);
        return new(
            truth.Score(draws), truth.Score(new Marginals(peer)), truth.Score(ours.Values),
            truth.Cover(ours.Values, ours.StandardErrors), ours.Warned);
    }

    private static void Conclude(string title, List<Row> rows)
    {
        Trial[] trials = [.. rows.SelectMany(row => row.Trials)];
        Errors[] overPeer = [.. rows.Select(row => row.Peer / row.Ours)];
        Errors[] contested = [.. rows.Select(row => new Errors(
            Contest(row.Peer.Mean, row.Ours.Mean),
            Contest(row.Peer.Deviation, row.Ours.Deviation),
            Contest(row.Peer.Quantile, row.Ours.Quantile)))];
        string[] harmed = [.. rows.Where(row => (row.Ours / row.Raw).Largest is not <= 1.25).Select(row => row.Posterior.Name)];
        Markdown.Header($"{title}: {rows.Count} posteriors", "means / sds / quantiles", "target");
        Markdown.Row(
            "Gain over control variates, geometric mean", $"{Errors.Combine(overPeer, Statistics.GeometricMean)}", "1.5 / 1.5 / –");
        Markdown.Row("The same without ties at the negligible error", $"{Errors.Combine(contested, GeometricMeanOfKnown)}", "");
        Markdown.Row("Gain over control variates, least", $"{Errors.Combine(overPeer, Enumerable.Min)}", "");
        Markdown.Row("Gain over raw, median", $"{Errors.Median(rows.Select(row => row.Raw / row.Ours))}", "– / – / 5");
        Markdown.Row("The control variates' gain over raw, median", $"{Errors.Median(rows.Select(row => row.Raw / row.Peer))}", "");
        Markdown.Row("Posteriors with over 1.25 times the raw error", string.Join(", ", harmed.DefaultIfEmpty("none")), "none");
        Markdown.Row("Covered by two standard errors, %", $"{Coverage(trials)}", "");
        Markdown.Row("The same in runs with no warning, %", $"{Coverage(trials.Where(trial => !trial.Warned))}", "92 to 98");
        Markdown.Row("Runs that warned", $"{trials.Count(trial => trial.Warned)} of {trials.Length}", "");
    }

    /// <summary>Every run counts alike, whatever its dimension.</summary>
    private static Errors Coverage(IEnumerable<Trial> trials) =>
        Errors.Combine(trials.Select(trial => trial.Covered.Reduce(MeanOfKnown)), shares => 100 * MeanOfKnown(shares));

    /// <summary>The gain, or NaN where the two errors count as equal.</summary>
    private static double Contest(double peer, double ours) => Math.Max(peer, ours) > 1.001 * Truth.Negligible ? peer / ours : double.NaN;

    private static double GeometricMeanOfKnown(IEnumerable<double> values) =>
        Math.Exp(MeanOfKnown(values.Select(value => Math.Log(value))));

    private static double MeanOfKnown(IEnumerable<double> values) => values.Where(double.IsFinite).Mean();

    private sealed record Answer(Marginals Values, Marginals StandardErrors, bool Warned);

    private sealed record Trial(Errors Raw, Errors Peer, Errors Ours, Marginals Covered, bool Warned);

    private sealed record Row(KnownPosterior Posterior, Trial[] Trials)
    {
        public Errors Raw => Errors.RootMeanSquare(Trials.Select(trial => trial.Raw));

        public Errors Peer => Errors.RootMeanSquare(Trials.Select(trial => trial.Peer));

        public Errors Ours => Errors.RootMeanSquare(Trials.Select(trial => trial.Ours));
    }
}
