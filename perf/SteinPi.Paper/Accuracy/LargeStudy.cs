namespace SteinPi.Paper;

/// <summary>Our summaries and calibrated weights beside cubic control variates, on the same million draws of MALA on P.</summary>
internal static class LargeStudy
{
    private const int Count = 1_000_000;
    private const int PilotStride = 20;
    private const int MostFeatures = 500;

    public static void Run(IEnumerable<KnownPosterior> posteriors, int seeds, DiskCache _)
    {
        Console.WriteLine($"Errors in means / standard deviations / quantiles, in posterior standard deviations, over {seeds} seeds.");
        Markdown.Header("posterior", "d", "raw", "cubic control variates", "summary", "calibrated weights");
        foreach (KnownPosterior posterior in posteriors.Where(each => SteinPolynomials.CountUpTo(3, each.Target.Dimension) <= MostFeatures))
        {
            Errors[][] runs = [.. Enumerable.Range(1, seeds).Select(seed => Try(posterior, seed))];
            IEnumerable<string> cells = runs[0].Select((_, column) => $"{Errors.RootMeanSquare(runs.Select(run => run[column]))}");
            Markdown.Row([posterior.Name, $"{posterior.Target.Dimension}", .. cells]);
        }
    }

    private static Errors[] Try(KnownPosterior posterior, int seed)
    {
        SampleOptions options = Contender.Shared(seed);
        Draws draws = Contender.RawChains(posterior.Target, options with { Draws = Count / options.Chains, MemoryLimit = long.MaxValue });
        Draws pilot = draws.Rows([.. Enumerable.Range(0, Count / PilotStride).Select(k => PilotStride * k)]);
        using var cubic = new PilotControlVariates(pilot, degree: 3);
        Marginals[] estimates =
        [
            Marginals.Of(draws),
            cubic.Estimate(draws),
            Marginals.Of(Stein.Summarize(draws, new() { Chains = options.Chains, Probabilities = Marginals.Probabilities, Threads = 1 })),
            Marginals.Of(Stein.Calibrate(draws, new() { Threads = 1 })),
        ];
        return Array.ConvertAll(estimates, posterior.Truth.Score);
    }
}
