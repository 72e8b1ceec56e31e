using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SteinPi.Numerics;

namespace SteinPi.Tests;

public class RandomStreamTests
{
    [Fact]
    public void Normal_values_fill_every_band_in_proportion_out_to_the_tails()
    {
        const int Bands = 36, Count = 4_000_000;
        double[] counts = new double[Bands];
        foreach (double value in Normals(seed: 1, stream: 0, Count))
        {
            counts[Math.Clamp((int)Math.Floor(4 * value) + Bands / 2, 0, Bands - 1)]++;
        }

        double[] below = [0, .. Enumerable.Range(1, Bands - 1).Select(band => Count * Normal.CDF(0, 1, (band - Bands / 2) / 4.0)), Count];
        double statistic =
            counts.Select((count, band) => Math.Pow(count - below[band + 1] + below[band], 2) / (below[band + 1] - below[band])).Sum();
        Assert.InRange(ChiSquared.CDF(Bands - 1, statistic), 0.001, 0.999);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    [InlineData(1, -1)]
    public void Neighbouring_seeds_and_streams_are_uncorrelated(long seed, long stream) =>
        Close.Absolute(0, Correlation.Pearson(Normals(0, 0, 40_000), Normals(seed, stream, 40_000)), 0.02);

    private static double[] Normals(long seed, long stream, int count)
    {
        double[] values = new double[count];
        new RandomStream(seed, stream).FillNormal(values);
        return values;
    }
}
