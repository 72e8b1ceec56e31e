using MathNet.Numerics.Statistics;
using SteinPi.Paper;

namespace SteinPi.Tests;

public class MeasurementTests
{
    [Fact]
    public void Significance_needs_a_gap_between_the_error_bars()
    {
        Average estimate = Average.Of([1, 3]);
        Assert.Equal(new(2, 1), estimate);
        Assert.True(estimate.IsSignificantlyBelow(new(4, 0.9), new(9, 1)));
        Assert.False(estimate.IsSignificantlyBelow(new(4, 1.1), new(9, 1)));
        Assert.False(estimate.IsSignificantlyBelow(new Average(0, 0.1)));
    }

    [Fact]
    public void The_grid_gives_the_skew_normal_its_moments()
    {
        var grid = new Grid(new SkewNormal(), new(-2, 6, 80), new(-6, 3, 60));
        Draws draws = new GridSource(grid, "test").Take(Method.Plain, 10_000, replicate: 0);
        foreach ((int axis, double slant) in new[] { (0, 6.0), (1, -3.0) })
        {
            double mean = Math.Sqrt(2 / Math.PI) * slant / Math.Sqrt(1 + slant * slant), sd = Math.Sqrt(1 - mean * mean);
            Close.Relative(sd, grid.Marginal(Method.Plain, axis).StandardDeviation(), 1e-6);
            Close.Absolute(mean, draws.Points.ToArray().Chunk(2).Select(point => point[axis]).Mean(), 4 * sd / Math.Sqrt(draws.Count));
        }
    }

    [Fact]
    public void The_marginals_of_Pi_match_the_radial_integral()
    {
        // Under the Langevin kernel a standard Gaussian has k(x, x) = d + r², and the first coordinate has 1/d of E r².
        Panel langevin = ((Gallery)new DimensionExperiment().Report(null).Exhibits[0]).Panels[0];
        foreach ((int d, Curve marginal) in ((int[])[1, 2, 10]).Zip(langevin.Curves))
        {
            Close.Relative(Math.Sqrt(Moment(d + 1) / Moment(d - 1) / d), marginal.StandardDeviation(), 1e-4, $"d = {d}");

            double Moment(int power) =>
                MathNet.Numerics.Integrate.OnClosedInterval(r => Math.Pow(r, power) * Math.Exp(-r * r / 2) * Math.Sqrt(d + r * r), 0, 12);
        }
    }
}
