using System.Text.Json;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SteinPi.Diagnostics;
using SteinPi.Estimation;

namespace SteinPi.Tests;

public class SummaryTests
{
    private static readonly Draws s_skewed = Known.LogGamma(2000, 2, seed: 1, correlation: 0.5);

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(70)]
    public void A_correlated_normal_is_estimated_exactly_whatever_its_units(int d)
    {
        double[] means = [.. Enumerable.Range(0, d).Select(k => 100.0 * k)], scales = [.. means.Select((_, k) => Math.Pow(10, k % 5 - 2))];
        double[] z = Fixtures.Normals(600 * (d + 1), seed: d);
        double[] points =
            [.. z.Chunk(d + 1).SelectMany(row => means.Select((mean, k) => mean + scales[k] * (0.6 * row[k] + 0.8 * row[d])))];
        Summary summary = Stein.Summarize(Stein.Score(TestTargets.Correlated(means, scales, 0.64), points));
        Assert.Empty(summary.Warnings);
        for (int k = 0; k < d; k++)
        {
            Close.Absolute(means[k], summary[k].Mean.Value, 1e-7 * scales[k]);
            Close.Relative(scales[k], summary[k].StandardDeviation.Value, 1e-7);
            Close.Absolute(means[k] + 1.6448536269514722 * scales[k], summary[k].Quantiles[2].Value, 1e-4 * scales[k]);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Two_errors_cover_the_truth_on_autocorrelated_chains(bool hasScores)
    {
        double[] truth = [Known.LogGammaMean, Known.LogGammaDeviation, .. new[] { 0.05, 0.5, 0.95 }.Select(Known.LogGammaQuantile)];
        (double Error, double Claimed)[] figures = [.. Enumerable.Range(0, 4).SelectMany(seed =>
        {
            Draws draws = Known.LogGamma(1500, 70, seed, correlation: 0.7);
            Summary summary = Stein.Summarize(hasScores ? draws : draws.WithoutScores());
            return summary.Figures().Select((figure, i) => (Math.Abs(figure.Value - truth[i % 5]), figure.StandardError));
        })];
        Assert.InRange(figures.Average(figure => figure.Error < 2 * figure.Claimed ? 1 : 0), 0.92, 0.985);
    }

    [Fact]
    public void Scores_cut_the_errors_of_a_skewed_posterior_manyfold()
    {
        Summary summary = Stein.Summarize(s_skewed, new() { Chains = 4, Probabilities = [0.025, 0.975] });
        Assert.Empty(summary.Warnings);
        Assert.True(summary.UsesScores);
        Assert.All(summary.Quantities, row =>
        {
            // Plain estimates are off by about 0.02, 0.012 and 0.06.
            Close.Absolute(Known.LogGammaMean, row.Mean.Value, 1e-4);
            Close.Absolute(Known.LogGammaDeviation, row.StandardDeviation.Value, 3e-4);
            Close.Absolute(Known.LogGammaQuantile(0.025), row.Quantiles[0].Value, 0.012);
            Close.Absolute(Known.LogGammaQuantile(0.975), row.Quantiles[1].Value, 0.005);
        });
    }

    [Fact]
    public void Without_scores_it_is_the_plain_summary_and_says_so()
    {
        Draws draws = Fixtures.Gaussian(20_001, 2, seed: 3, repeats: 0.4).WithoutScores();
        Summary summary = Stein.Summarize(draws, new() { Probabilities = [0, 0.001, 0.3, 1] });
        double[] column = draws.Column(1);
        Assert.Equal(["no_scores"], summary.WarningDetails.Codes());
        Assert.False(summary.UsesScores);
        Close.Absolute(column.Mean(), summary[1].Mean.Value, 1e-12);
        Close.Absolute(column.PopulationStandardDeviation(), summary[1].StandardDeviation.Value, 1e-12);
        Close.Vectors(
            [.. summary.Probabilities.Select(probability => column.QuantileCustom(probability, QuantileDefinition.Hazen))],
            [.. summary[1].Quantiles.Select(quantile => quantile.Value)], 1e-9);

        // A run of repeats has the variance (1 + r)/(1 − r) times that of independent draws.
        Close.Relative(Math.Sqrt(1.4 / 0.6 / draws.Count), summary[1].Mean.StandardError, 0.3);
    }

    [Fact]
    public void Rising_and_falling_transforms_keep_the_gain_and_a_bad_column_spoils_no_other()
    {
        double[] values = [.. s_skewed.Points.ToArray().Chunk(2).SelectMany((x, row) =>
            new[] { Math.Exp(x[1]), -Math.Exp(x[0]), x[0] > x[1] ? 1 : 0, 7, row == 900 ? double.NaN : x[0], row == 5 ? 1 / 0.0 : x[1] })];
        Summary summary = Stein.Summarize(s_skewed, ["rate", "minus", "wins", "seven", "nan", "inf"], values);

        Close.Absolute(Known.Shape, summary["rate"].Mean.Value, 1e-6);
        Close.Absolute(2, summary["minus"].StandardDeviation.Value, 2e-3);
        Close.Absolute(Gamma.InvCDF(Known.Shape, 1, 0.95), summary["rate"].Quantiles[2].Value, 0.04);
        Close.Absolute(-Gamma.InvCDF(Known.Shape, 1, 0.95), summary["minus"].Quantiles[0].Value, 0.04);
        Close.Absolute(0.5, summary["wins"].Mean.Value, 3 * summary["wins"].Mean.StandardError);
        Assert.InRange(summary["wins"].Mean.StandardError, 0.001, 0.009);
        Assert.Equal([0, 1], new[] { summary["wins"].Quantiles[0].Value, summary["wins"].Quantiles[2].Value });
        Assert.Equal((new Estimate(7, 0), new Estimate(0, 0)), (summary["seven"].Mean, summary["seven"].StandardDeviation));
        Assert.True(double.IsNaN(summary["nan"].Mean.Value) && double.IsNaN(summary["nan"].Quantiles[1].Value));
        Close.Absolute(Known.LogGammaQuantile(0.5), summary["inf"].Quantiles[1].Value, 0.05);
        Assert.Equal(["nan", "inf"], Assert.Single(summary.WarningDetails).Parameters);
    }

    [Fact]
    public void A_model_and_a_function_are_summarised_on_the_constrained_scale()
    {
        var target = new TestTargets.LogGamma(hasProduct: false);
        Draws draws = Stein.RunChains(target, new() { Invariant = Invariant.P, Draws = 400 });
        Close.Absolute(Math.Sqrt(3), Stein.Summarize(draws, new() { Target = target })["rate"].StandardDeviation.Value, 2e-3);
        Summary square = Stein.Summarize(draws, "square", v => v["rate"] * v["rate"], new() { Target = target });
        Close.Absolute(12, square["square"].Mean.Value, 0.01);
    }

    [Fact]
    public void Constant_and_dependent_columns_are_summarised_but_give_no_features()
    {
        double[] points = [.. s_skewed.Points.ToArray().Chunk(2).SelectMany(x => new[] { 5, x[0], x[1], x[0] - 2 * x[1], x[0] })];
        double[] scores = [.. s_skewed.Scores.ToArray().Chunk(2).SelectMany(s => new[] { 3, s[0], s[1], 0, s[0] })];
        Summary summary = Stein.Summarize(new(points, scores, 5));
        double[] means = [5, Known.LogGammaMean, Known.LogGammaMean, -Known.LogGammaMean, Known.LogGammaMean];
        Close.Vectors(means, [.. summary.Quantities.Select(row => row.Mean.Value)], 1e-4);
        Close.Relative(Math.Sqrt(5) * Known.LogGammaDeviation, summary[3].StandardDeviation.Value, 2e-3);
        Assert.Empty(summary.Warnings);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 1)]
    [InlineData(11, 2)]
    [InlineData(13, 2)]
    [InlineData(40, 100)]
    [InlineData(300, 700)]
    public void Few_draws_and_wide_ones_get_answers_within_their_errors(int n, int d)
    {
        Summary summary = Stein.Summarize(Known.LogGamma(n, d, seed: n));
        Assert.All(summary.Figures(), figure => Assert.True(double.IsFinite(figure.Value) && n == 1 == double.IsNaN(figure.StandardError)));
        Assert.Equal(n < 4, summary.WarningDetails.Codes().Contains("too_short"));
        double[] misses = [.. summary.Quantities.Select(row => Math.Abs(row.Mean.Value - Known.LogGammaMean))];
        Assert.True(n < 11 || misses.RootMeanSquare() < 1.25 * Known.LogGammaDeviation / Math.Sqrt(n) * (d > 2 ? 1 : 2));
        Assert.True(n < 11 || misses.Where((miss, k) => miss < 3 * summary[k].Mean.StandardError).Count() > 0.9 * d);
    }

    [Fact]
    public void Awkward_draws_never_give_a_silent_nan_or_an_internal_error() =>
        Gen.Select(Gen.Int[1, 700], Gen.Int[1, 9], Gen.Int[0, 9], Gen.Int[0, 9999]).Holds(150, drawn =>
        {
            (int n, int d, int kind, int seed) = drawn;
            Draws normal = Fixtures.Gaussian(seed % 3 == 0 ? 1 + n % 30 : n, d, seed, repeats: seed % 4 == 0 ? 0.97 : 0.3);
            (double X, double Score) Spoil(double x, int i) => kind switch
            {
                0 => (x * 1e150, -x * 1e-150),
                1 => (x * 1e-150, -x * 1e150),
                2 => (1e15 + x, -x),
                3 => (Math.Round(x), -x),
                4 => (i == 0 ? 1e100 : x, i == d ? 1e200 : -x),
                5 => (x, 0),
                6 => (Math.Exp(8 * x), -Math.Exp(-8 * x)),
                7 => (i % d == 0 ? 1 : x, i % d == 0 ? 5 : -x),
                8 => (i / d, -x),
                _ => (x, -x),
            };
            (double X, double Score)[] pairs = [.. normal.Points.ToArray().Select(Spoil)];
            var draws = new Draws(Array.ConvertAll(pairs, pair => pair.X), Array.ConvertAll(pairs, pair => pair.Score), d);
            Summary summary = Stein.Summarize(draws, new() { Probabilities = [0, 0.01, 0.5, 1], Threads = 1 });
            Assert.All(summary.Figures(), figure => Assert.True(double.IsFinite(figure.Value), $"{summary}"));
            Assert.All(summary.Figures(), figure => Assert.True(double.IsFinite(figure.StandardError) || draws.Count == 1, $"{summary}"));

            using var workspace = new Workspace();
            double[] weights = new double[draws.Count];
            Calibration.Weigh(workspace.Context, draws.View, Batches.Of(workspace.Context, draws.View), weights);
            Assert.True(weights.Min() >= 0 && Math.Abs(weights.Sum() - 1) < 1e-12);
            SteinPi.Diagnostics.Check.OfDraws(workspace.Context, draws.View, new Support([], weights, null), null);
        });

    [Fact]
    public void Identical_draws_have_no_spread()
    {
        Summary summary = Stein.Summarize(new(Enumerable.Repeat(2.5, 200).ToArray(), Enumerable.Repeat(-1.0, 200).ToArray(), 2));
        Assert.All(summary.Quantities, row =>
            Assert.Equal((2.5, 0, 2.5), (row.Mean.Value, row.StandardDeviation.Value, row.Quantiles[0].Value)));
        Assert.Contains("stuck", summary.WarningDetails.Codes());
    }

    [Theory]
    [InlineData(40_000, 2)]
    [InlineData(900, 12)]
    [InlineData(300, 200)]
    public void The_bits_do_not_depend_on_the_threads(int n, int d)
    {
        Draws draws = Known.LogGamma(n, d, seed: 2);
        Assert.Equal(Stein.Summarize(draws, new() { Threads = 1 }).Figures(), Stein.Summarize(draws, new() { Threads = 3 }).Figures());
    }

    [Fact]
    public void A_workspace_fills_spans_with_the_same_figures()
    {
        using var workspace = new Workspace();
        Estimate[] mean = new Estimate[2], sd = new Estimate[2], quantiles = new Estimate[6];
        SummaryReport report = workspace.Summarize(s_skewed.View, [], mean, sd, quantiles);
        Summary summary = Stein.Summarize(s_skewed);
        Assert.Equal(summary.Figures(), (Estimate[])[mean[0], sd[0], .. quantiles[..3], mean[1], sd[1], .. quantiles[3..]]);
        Assert.Equal(summary.Quantities.Min(row => row.Ess), report.MinEss);
    }

    [Fact]
    public void No_time_gives_plain_estimates_and_says_so_and_cancelling_throws()
    {
        Summary summary = Stein.Summarize(s_skewed, new() { TimeLimit = TimeSpan.Zero });
        Assert.Equal((SteinStatus.OutOfTime, false), (summary.Status, summary.UsesScores));
        Assert.Contains("estimates_cut_short", summary.WarningDetails.Codes());
        Close.Absolute(s_skewed.Column(0).Mean(), summary[0].Mean.Value, 1e-12);
        Assert.Equal(SteinStatus.Completed, Stein.Summarize(s_skewed, new() { TimeLimit = Timeout.InfiniteTimeSpan }).Status);

        using var source = new CancellationTokenSource();
        var options = new SummaryOptions { Progress = new OnProgress(source.Cancel) };
        Assert.Throws<OperationCanceledException>(() => Stein.Summarize(s_skewed, options, source.Token));
        using var stop = new CancellationTokenSource();
        summary = Stein.Summarize(s_skewed, new() { Progress = new OnProgress(stop.Cancel), StopEarly = stop.Token });
        Assert.Equal(SteinStatus.Interrupted, summary.Status);
        Close.Absolute(s_skewed.Column(1).Mean(), summary[1].Mean.Value, 1e-12);
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        string Refusal(Action call) => Assert.ThrowsAny<ArgumentException>(call).Message;
        Assert.Contains("not 3 chains", Refusal(() => Stein.Summarize(s_skewed, new() { Chains = 3 })));
        Assert.Contains("add up to 30", Refusal(() => Stein.Summarize(s_skewed, new() { ChainLengths = [10, 20] })));
        Assert.Contains("Probabilities", Refusal(() => _ = new SummaryOptions { Probabilities = [95] }));
        Assert.Contains("Names must hold 2", Refusal(() => Stein.Summarize(s_skewed, new() { Names = ["a"] })));
        Assert.Contains("values must hold 4000", Refusal(() => Stein.Summarize(s_skewed, ["a", "b"], new double[10])));
        Assert.Contains("Target has 3", Refusal(() => Stein.Summarize(s_skewed, new() { Target = TestTargets.Normal(3) })));
        Assert.Contains("scores holds NaN at index 1", Refusal(() => Stein.Summarize(new(new[] { 1.0, 2 }, new[] { 0, double.NaN }, 1))));
    }

    [Fact]
    public void A_summary_is_looked_up_by_name_printed_and_sent_through_json()
    {
        double[] values = [.. s_skewed.Points.ToArray().Chunk(2).SelectMany(x => new[] { x[0], x[1], double.NaN })];
        Summary summary = Stein.Summarize(s_skewed, ["b.1", "b.2", "gone"], values, new() { ChainLengths = [1200, 800] });
        Summary back = JsonSerializer.Deserialize<Summary>(JsonSerializer.Serialize(summary));
        Assert.Equal(summary.Figures(), back.Figures());
        Assert.Equal(summary.ToString(), back.ToString());
        Assert.Equal([back["b[1]"], back[1]], back.Vector("b"));
        Assert.Matches(@"^ +mean +sd +5% +50% +95% +R-hat +ESS\r?\nb\.1 +1\.256\d+ ± 0\.0000\d", summary.ToString());
    }

    [Theory]
    [InlineData(1.23456, 0.034, "1.23 ± 0.03")]
    [InlineData(1.23456, 0.0124, "1.235 ± 0.012")]
    [InlineData(-0.001, 0.4, "0.0 ± 0.4")]
    [InlineData(123456, 620, "123500 ± 600")]
    [InlineData(1.23456e-12, 3e-15, "1.235e-12 ± 3e-15")]
    [InlineData(7, 0, "7 ± 0")]
    [InlineData(double.NaN, double.NaN, "n/a ± n/a")]
    public void An_estimate_prints_the_digits_that_its_error_supports(double value, double error, string text) =>
        Assert.Equal(text, new Estimate(value, error).ToString());

    private sealed class OnProgress(Action action) : IProgress<SteinProgress>
    {
        public void Report(SteinProgress value) => action();
    }
}
