using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>
/// Sharper references than Stan's 10,000 draws give, whose own error would hide most of a gain. They come from many long runs of plain
/// MALA, whose moments are corrected by control variates that were fitted to another run, and so add no bias.
/// </summary>
internal static class LongRun
{
    private const int Runs = 16;
    private const int StepsOfEachChain = 25_000;
    private const int MostFeatures = 500;

    /// <summary>Takes the long runs' means, standard deviations or quantiles where they agree with Stan's and are more precise.</summary>
    public static Truth Sharpen(Problem problem, DiskCache cache)
    {
        Truth stan = Truth.Of(problem);
        double[] stored =
            cache.GetOrAdd($"long-run-1-{problem.Name}", () => [.. Measure(problem.Target).SelectMany(run => run.Values)]);
        Truth ours = Truth.Average([.. stored.Chunk(stan.Values.Values.Length).Select(run => new Marginals(run))]);
        int d = problem.Target.Dimension;
        Errors apart = Marginals.From(d, (row, k) =>
                (ours.Values[row, k] - stan.Values[row, k]) / double.Hypot(ours.StandardErrors[row, k], stan.StandardErrors[row, k]))
            .Reduce(Statistics.RootMeanSquare);
        bool agrees = apart.Largest < 2.5;
        return new(
            Marginals.From(d, (row, k) => Better(row).Values[row, k]),
            Marginals.From(d, (row, k) => Better(row).StandardErrors[row, k]));

        Truth Better(int row) => agrees && (ours.Floor / stan.Floor)[row] <= 1 ? ours : stan;
    }

    private static Marginals[] Measure(Target target)
    {
        int degree = SteinPolynomials.HighestDegree(target.Dimension, MostFeatures);
        using var fit = new PilotControlVariates(Run(0, StepsOfEachChain / 2), degree);
        return [.. Enumerable.Range(1, Runs).Select(run => fit.Estimate(Run(run, StepsOfEachChain)))];

        // These seeds are none that a study uses.
        Draws Run(int run, int steps) => Contender.RawChains(target, Contender.Shared(-1 - run) with { Draws = steps });
    }
}
