using MathNet.Numerics.Statistics;

namespace SteinPi.Tests;

public class AccumulatorTests
{
    private static readonly Draws s_long = Known.LogGamma(300_000, 1, seed: 1);

    [Fact]
    public void A_short_stream_gives_the_whole_summary_however_it_is_cut_or_merged()
    {
        Draws draws = Known.LogGamma(1000, 2, seed: 2);
        SummaryAccumulator first = Accumulate(draws, 0, 600, batch: 7), second = Accumulate(draws, 600, 1000, batch: 400);
        first.Merge(second);
        Summary whole = Stein.Summarize(draws, new() { ChainLengths = [600, 400] });
        Assert.Equal(whole.Figures(), first.Summarize().Figures());
        Assert.Equal(whole[1].RHat, first.Summarize()[1].RHat);
        Assert.Equal(400, second.Count);
    }

    [Fact]
    public void Long_streams_keep_their_gain_when_merged()
    {
        SummaryAccumulator first = Accumulate(s_long, 0, 140_000, batch: 9999);
        first.Merge(Accumulate(s_long, 140_000, s_long.Count, batch: 100_000));
        Summary summary = first.Summarize();
        Assert.Empty(summary.Warnings);
        Assert.Equal(s_long.Count, summary.DrawCount);

        // The plain errors are about 0.001, 0.0008 and 0.003.
        Close.Absolute(Known.LogGammaMean, summary[0].Mean.Value, Math.Min(2e-6, 4 * summary[0].Mean.StandardError + 1e-8));
        Close.Absolute(Known.LogGammaDeviation, summary[0].StandardDeviation.Value, 1e-5);
        Close.Absolute(Known.LogGammaQuantile(0.05), summary[0].Quantiles[0].Value, 1e-3);
        Close.Relative(s_long.Count, summary[0].Ess, 0.5);
    }

    [Fact]
    public void Plain_moments_pool_exactly_and_chains_that_differ_are_noticed()
    {
        double[] points = [.. s_long.Points.ToArray().Select((x, row) => x + (row < 200_000 ? 0 : 3))];
        var draws = new Draws(points, default, 1);
        SummaryAccumulator accumulator = Accumulate(draws, 0, 200_000, batch: 50_000);
        accumulator.Merge(Accumulate(draws, 200_000, points.Length, batch: 1234));
        Summary summary = accumulator.Summarize();
        Close.Absolute(points.Mean(), summary[0].Mean.Value, 1e-10);
        Close.Absolute(points.PopulationStandardDeviation(), summary[0].StandardDeviation.Value, 1e-10);
        Close.Absolute(points.Quantile(0.95), summary[0].Quantiles[2].Value, 0.02);
        Assert.InRange(summary[0].Mean.StandardError, 0.3, 3);
        Assert.Contains("not_mixed", summary.WarningDetails.Codes());
    }

    [Fact]
    public void A_refused_batch_adds_nothing()
    {
        SummaryAccumulator accumulator = Accumulate(s_long, 0, 10, batch: 10);
        Assert.Throws<ArgumentException>(() => accumulator.Add(new([1, double.NaN], [0, 0], 1)));
        Assert.Throws<ArgumentException>(() => accumulator.Add(new([1.0], default, 1)));
        Assert.Throws<ArgumentException>(() => accumulator.Merge(accumulator));
        Assert.Throws<ArgumentException>(() => accumulator.Merge(new(2)));
        Assert.Equal(10, accumulator.Count);
        Assert.Throws<InvalidOperationException>(() => new SummaryAccumulator(1).Summarize());
    }

    private static SummaryAccumulator Accumulate(Draws draws, int from, int to, int batch)
    {
        int d = draws.Dimension;
        var accumulator = new SummaryAccumulator(d);
        for (int first = from; first < to; first += batch)
        {
            Range values = (first * d)..(Math.Min(first + batch, to) * d);
            accumulator.Add(new(draws.Points.Span[values], draws.Scores.IsEmpty ? default : draws.Scores.Span[values], d));
        }

        return accumulator;
    }
}
