namespace SteinPi.Tests;

public class CalibrationTests
{
    [Theory]
    [InlineData(300, 2)]
    [InlineData(1500, 6)]
    [InlineData(1500, 60)]
    [InlineData(40_000, 2)]
    public void Weights_are_a_distribution_that_meets_the_identities(int n, int d)
    {
        Draws draws = Known.LogGamma(n, d, seed: d);
        WeightedDraws result = Stein.Calibrate(draws, new() { Threads = 1 });
        Assert.Empty(result.Warnings);
        Assert.All(result.Weights, weight => Assert.True(weight > 0));
        Close.Absolute(1, result.Weights.Sum(), 1e-12);
        for (int k = 0; k < d; k++)
        {
            // Equal weights miss by about 2/√n and 0.5/√n.
            Close.Absolute(0, result.Expect(x => Known.Shape - Math.Exp(x[k])), 2e-4, "the mean score");
            Close.Absolute(Known.LogGammaMean, result.Mean()[k], 0.15 / Math.Sqrt(n));
        }

        Assert.Equal(result.Weights, Stein.Calibrate(draws, new() { Threads = 3 }).Weights);
        Assert.Equal(n > 10_000, double.IsNaN(result.Ksd) && result.Gap is null);
    }

    [Fact]
    public void The_ksd_and_the_gap_are_true_and_a_repeated_state_is_named_once()
    {
        Draws draws = Fixtures.Gaussian(500, 3, seed: 1, repeats: 0.4);
        WeightedDraws result = Stein.Calibrate(draws);
        double[] weights = new double[draws.Count];
        foreach ((int row, double weight) in result.Indices.Zip(result.Weights))
        {
            weights[row] = weight;
            Assert.False(row > 0 && draws.View.Point(row).SequenceEqual(draws.View.Point(row - 1)));
        }

        Close.Relative(Stein.WeightedDiscrepancy(draws, weights), result.Ksd, 1e-6);
        Assert.InRange(Stein.Weigh(draws).Ksd, result.Ksd * (1 - result.Gap.Value), result.Ksd);
    }

    [Fact]
    public void Biased_draws_are_corrected_with_some_weights_at_zero()
    {
        double[] points = [.. Fixtures.Normals(2000, seed: 1).Select(x => 0.5 + 1.3 * x)];
        WeightedDraws result = Stein.Calibrate(new(points, Array.ConvertAll(points, x => -x), 2));
        Close.Vectors([0, 0, 1, 1], [.. result.Mean(), .. result.StandardDeviation()], 1e-4);
        Assert.InRange(result.Indices.Count, 500, 999);
        Assert.Equal(["identities_fail"], result.WarningDetails.Codes());
    }

    [Fact]
    public void What_cannot_be_calibrated_keeps_equal_weights_or_is_refused()
    {
        Draws draws = Known.LogGamma(200, 2, seed: 1);
        WeightedDraws stopped = Stein.Calibrate(draws, new() { TimeLimit = TimeSpan.Zero });
        Assert.Equal(SteinStatus.OutOfTime, stopped.Status);
        Assert.All(stopped.Weights, weight => Close.Relative(1.0 / 200, weight, 1e-12));
        Assert.Contains("not_calibrated", Stein.Calibrate(Known.LogGamma(5, 2, seed: 1)).WarningDetails.Codes());
        Assert.Throws<ArgumentException>(() => Stein.Calibrate(draws.WithoutScores()));
        Assert.Throws<ArgumentException>(() => Stein.Calibrate(draws, new() { MaxPoints = 10 }));
    }

    [Fact]
    public void Sampling_calibrates_where_the_exact_solver_would_not_fit_and_fills_every_figure()
    {
        Posterior posterior = Stein.Sample(TestTargets.Normal(1), new() { Draws = 4500, Warmup = 200 });
        Assert.Equal(["calibrated_for_size"], posterior.WarningDetails.Codes());
        WeightedDraws kept = posterior.Unconstrained;
        Close.Absolute(1, kept.StandardDeviation()[0], 1e-5);
        Assert.InRange(posterior.Report.Ksd, 0, posterior.Report.RawKsd / 10);
        Assert.InRange(posterior.Report.Gap.Value, 0, double.MaxValue);
    }
}
