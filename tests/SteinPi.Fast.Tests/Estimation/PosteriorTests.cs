using MathNet.Numerics.Distributions;

namespace SteinPi.Tests;

public class PosteriorTests
{
    private static readonly Target s_gamma = new TestTargets.LogGamma(hasProduct: true);
    private static readonly SampleOptions s_options = new() { Draws = 300, Warmup = 200, Probabilities = [0.1] };

    [Fact]
    public void Later_quantiles_and_functions_are_calibrated_too()
    {
        Posterior posterior = Stein.Sample(s_gamma, s_options);
        Assert.Equal(posterior["rate"].Quantiles[0].Value, posterior.Quantile(0.1)[0]);
        Close.Absolute(Gamma.InvCDF(3, 1, 0.1), posterior.Quantile(0.1)[0], 0.01);
        Close.Absolute(Gamma.InvCDF(3, 1, 0.8), posterior.Quantile(0.8)[0], 0.02);
        Estimate tail = posterior.Estimate(v => v["rate"] > 4 ? 1 : 0);
        Close.Absolute(1 - Gamma.CDF(3, 1, 4), tail.Value, 3 * tail.StandardError);
        Assert.InRange(tail.StandardError, 1e-4, 0.02);
        Close.Absolute(0.5, posterior.Summarize("scale", v => 1 / v["rate"])["scale"].Mean.Value, 2e-3);
        Assert.Throws<ArgumentOutOfRangeException>(() => posterior.Quantile(2));
    }

    [Theory]
    [InlineData(SampleMethod.Thin)]
    [InlineData(SampleMethod.None)]
    [InlineData(SampleMethod.Importance)]
    public void Picks_and_plain_weights_report_their_own_figures_with_honest_errors(SampleMethod method)
    {
        Posterior posterior = Stein.Sample(s_gamma, s_options with { Method = method, Invariant = Invariant.P });
        Estimate mean = posterior["rate"].Mean;
        Close.Relative(posterior.Expect(rate => rate[0]), mean.Value, 1e-12);
        Close.Absolute(3, mean.Value, 3 * mean.StandardError);
    }

    [Fact]
    public void The_pooled_path_gives_the_same_figures()
    {
        using var workspace = new Workspace();
        var figures = new Estimate[3];
        workspace.Sample(s_gamma, figures.AsSpan(0, 1), figures.AsSpan(1, 1), figures.AsSpan(2), s_options);
        Close.Vectors(
            [.. Stein.Sample(s_gamma, s_options).Summary.Figures().Select(figure => figure.Value)],
            Array.ConvertAll(figures, figure => figure.Value), 1e-6);
    }
}
