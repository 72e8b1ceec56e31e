using System.Numerics.Tensors;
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
            cache.GetOrAdd($"long-run-1-{problem.Name}", () => [.. Measure(problem.Target, stan.Values).SelectMany(run => run.Values)]);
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

    private static IEnumerable<Marginals> Measure(Target target, Marginals about)
    {
        int d = target.Dimension;
        Draws pilot = Run(0, StepsOfEachChain / 2);
        var polynomials = new SteinPolynomials(pilot, SteinPolynomials.HighestDegree(d, MostFeatures));
        using var regression = new NestedRegression(polynomials.Evaluate(pilot));
        double[][] responses = ControlVariates.Responses(Columns.Of(pilot.Points.Span, d), about);
        for (int run = 1; run <= Runs; run++)
        {
            Draws draws = Run(run, StepsOfEachChain);
            double[] correction = regression.WeightsAt([0, .. Means(polynomials, draws)[1..]]);
            Marginals plain = Marginals.Of(draws);
            yield return Marginals.From(d, (row, k) => row switch
            {
                Marginals.MeanRow => about[row, k] + Offset(k),
                Marginals.DeviationRow => Math.Sqrt(
                    Math.Pow(plain[row, k], 2) + Math.Pow(PlainOffset(k), 2) - Correction(row, k) - Math.Pow(Offset(k), 2)),
                _ => plain[row, k],
            });

            double Correction(int row, int k) => TensorPrimitives.Dot<double>(correction, responses[row * d + k]);
            double PlainOffset(int k) => plain[Marginals.MeanRow, k] - about[Marginals.MeanRow, k];
            double Offset(int k) => PlainOffset(k) - Correction(Marginals.MeanRow, k);
        }

        // These seeds are none that a study uses.
        Draws Run(int run, int steps) => Contender.RawChains(target, Contender.Shared(-1 - run) with { Draws = steps });
    }

    private static double[] Means(SteinPolynomials polynomials, Draws draws)
    {
        const int Batch = 250;
        double[] sums = new double[polynomials.Count];
        for (int first = 0; first < draws.Count; first += Batch)
        {
            double[][] features = polynomials.Evaluate(draws.Slice(first, Math.Min(Batch, draws.Count - first)));
            TensorPrimitives.Add<double>(sums, [.. features.Select(column => TensorPrimitives.Sum<double>(column))], sums);
        }

        return [.. sums.Select(sum => sum / draws.Count)];
    }
}
