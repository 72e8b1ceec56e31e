using MathNet.Numerics.Distributions;

namespace SteinPi.Tests;

public class PredictionTests
{
    private static readonly Conjugate s_exact = new(30, 3);
    private static readonly Posterior s_posterior = Stein.Sample(s_exact.Model, SampleOptions.Quick);

    [Fact]
    public void Outcomes_follow_the_exact_predictive_distribution_and_kept_quantities_are_not_summarised()
    {
        Prediction prediction = s_posterior.Predict(s_exact.Model, "mean", (mean, _, random) => random.Normal(mean, 1));
        Assert.Equal((3, 30), (s_posterior.Names.Count, prediction.Draws.Names.Count));
        foreach ((int row, QuantitySummary outcome) in prediction.Summary.Quantities.Index())
        {
            (double mean, double sd) = s_exact.Predict(row);
            Close.Absolute(mean, outcome.Mean.Value, Math.Min(0.08, 5 * outcome.Mean.StandardError));
            Close.Absolute(Normal.InvCDF(mean, sd, 0.95), outcome.Quantiles[2].Value, 0.17);
            Close.Absolute(outcome.Mean.Value, prediction.Draws.Column(outcome.Name).Average(), 1e-9);
        }

        (double first, double spread) = s_exact.Predict(0);
        Close.Absolute(1 - Normal.CDF(first, spread, s_exact.Y[0]), prediction.Check(s_exact.Y, y => y[0]).Probability.Value, 0.03);
        Assert.Throws<ArgumentException>(() => prediction.Check(s_exact.Y, _ => double.NaN));
    }

    [Fact]
    public void Leave_one_out_agrees_with_R()
    {
        // From loo 2.9.0, with r_eff = 1.
        double[] y = [-0.3, 0.8, 2.5, 6];
        double[] table = [.. Enumerable.Range(1, 4000).Select(draw => 0.4 * Normal.InvCDF(0, 1, draw * 0.6180339887498949 % 1))
            .SelectMany(mean => y.Select(outcome => Normal.PDFLn(mean, 1, outcome)))];
        var loo = new LeaveOneOut(table, ["a", "b", "c", "d"]);
        Close.Vectors([-1.0594385764, -1.3860134850, -4.7133253552, -22.1449275102], [.. loo.Pointwise], 1e-8);
        Close.Vectors([0.2043242350, 0.2045561044, 0.4033555641, 0.8884881273], [.. loo.ParetoK], 1e-8);
        Close.Vectors(
            [6.7801270793, 20.0326371439, 5.2967403007],
            [loo.EffectiveParameters.Value, loo.Elpd.StandardError, loo.EffectiveParameters.StandardError],
            1e-8);
        Assert.Equal(["d"], Assert.Single(loo.WarningDetails).Parameters);
    }

    [Theory]
    [InlineData(SamplePreset.Quick)]
    [InlineData(SamplePreset.Default)]
    public void Leave_one_out_from_weighted_draws_is_within_its_error_of_the_exact_value(SamplePreset preset)
    {
        LeaveOneOut[] runs = [.. Enumerable.Range(0, 10)
            .Select(seed => Stein.Sample(s_exact.Model, new() { Preset = preset, Seed = seed }).Loo(s_exact.Model))];
        Assert.InRange(Math.Sqrt(runs.Average(loo => Math.Pow((loo.Elpd.Value - s_exact.LeaveOneOut) / loo.MonteCarloError, 2))), 0.4, 1.7);
        Close.Absolute(runs[0].Elpd.Value - runs[1].Elpd.Value, runs[0].Minus(runs[1]).Value, 1e-9);
    }
}
