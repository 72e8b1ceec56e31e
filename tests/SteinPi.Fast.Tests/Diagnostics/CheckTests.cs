using MathNet.Numerics.Distributions;
using SteinPi.Diagnostics;

namespace SteinPi.Tests;

public class CheckTests
{
    private static readonly double s_lightMass = 0.2 * Normal.CDF(-2, 1, 0) + 0.8 * Normal.CDF(2, 1, 0);
    private static readonly Draws s_twoModes = Known.BesideNormals(
        1200, 4, seed: 1, random => Normal.Sample(random, random.NextDouble() < 0.2 ? -2 : 2, 1), x => Known.TwoModes(x).Score);

    public static TheoryData<string> Faults => ["boundary", "negated", "jump", "tempered"];

    [Theory]
    [MemberData(nameof(Faults))]
    public void Every_entry_point_says_when_the_identities_fail(string fault)
    {
        Draws draws = fault switch
        {
            "boundary" => Known.BesideNormals(1200, 1, seed: 1, random => Exponential.Sample(random, 1), _ => -1),
            "negated" => Known.BesideNormals(1200, 1, seed: 2, random => Normal.Sample(random, 0, 1), x => x),
            "jump" => Known.BesideNormals(1200, 1, seed: 3, DrawWithJump, x => -x),
            _ => Known.BesideNormals(1200, 1, seed: 4, random => Normal.Sample(random, 0, 1.3), x => -x),
        };
        Summary summary = Stein.Summarize(draws, new() { Names = ["a", "b"] });
        Assert.Equal(["a"], summary.WarningDetails.Single(warning => warning.Code == "identities_fail").Parameters);
        Close.Absolute(draws.Column(0).Average(), summary.Plain["a"].Mean.Value, 1e-12);
        Assert.Contains("Plain estimates", summary.ToString());
        Assert.All(
            new[] { Stein.Weigh(draws), Stein.Calibrate(draws), Stein.Thin(draws, 100) },
            result => Assert.Contains("identities_fail", result.WarningDetails.Codes()));
        Assert.Empty(Stein.Thin(draws, 100, new() { CheckResult = false }).Warnings);
    }

    [Fact]
    public void Weights_and_picks_that_misjudge_a_mode_are_kept_and_flagged()
    {
        WeightedDraws weighed = Stein.Weigh(s_twoModes), picks = Stein.Thin(s_twoModes, 100);
        Assert.Equal(Stein.Weigh(s_twoModes, new() { CheckResult = false }).Weights, weighed.Weights);
        Assert.All(new[] { (weighed, "weights_disagree"), (picks, "picks_disagree") }, each =>
        {
            Assert.True(Math.Abs(each.Item1.Expect(x => x[0] < 0 ? 1 : 0) - s_lightMass) > 0.06);
            Assert.Contains("x.1", each.Item1.WarningDetails.Single(warning => warning.Code == each.Item2).Parameters);
        });
        WeightedDraws calibrated = Stein.Calibrate(s_twoModes);
        Close.Absolute(s_lightMass, calibrated.Expect(x => x[0] < 0 ? 1 : 0), 0.03);
        Assert.Empty(calibrated.Warnings);
    }

    [Theory]
    [InlineData(SampleMethod.Weights, null, "fell_back_to_calibrated")]
    [InlineData(SampleMethod.Thin, null, "fell_back_to_representative")]
    [InlineData(SampleMethod.Weights, 200, "fell_back_to_calibrated")]
    public void Sampling_replaces_a_result_that_misjudges_a_mode(SampleMethod method, int? mostPoints, string code)
    {
        var options = new SampleOptions { Method = method, MaxPoints = mostPoints, Sampler = SamplerKind.Nuts, Draws = 700 };
        Posterior posterior = Stein.Sample(Known.BesideNormals(4, Known.TwoModes), options);
        Assert.Contains(code, posterior.WarningDetails.Codes());
        Close.Absolute(s_lightMass, posterior.Expect(x => x[0] < 0 ? 1 : 0), 0.06);
        Assert.InRange(posterior.Origins.Count, 100, mostPoints ?? int.MaxValue);
        WeightedDraws kept = posterior.Unconstrained;
        Close.Relative(Stein.WeightedDiscrepancy(kept.Draws, [.. kept.Weights], new() { Geometry = posterior.Geometry }), kept.Ksd, 1e-6);
        Assert.Equal(method == SampleMethod.Weights, kept.Gap is not null);
    }

    [Theory]
    [InlineData(SampleMethod.Weights)]
    [InlineData(SampleMethod.Calibrated)]
    [InlineData(SampleMethod.Thin)]
    public void Sampling_is_right_where_the_density_jumps(SampleMethod method)
    {
        Target target = Known.BesideNormals(0, x => (-x * x / 2 - (x > 1.5 ? Math.Log(5) : 0), -x));
        Posterior posterior = Stein.Sample(target, new() { Method = method });
        Assert.Contains("fell_back_to_importance", posterior.WarningDetails.Codes());
        Close.Absolute(0.0141, posterior.Expect(x => x[0] > 1.5 ? 1 : 0), 0.012);
        Close.Absolute(0.0141, posterior.Estimate(x => x[0] > 1.5 ? 1 : 0).Value, 0.008);
    }

    [Theory]
    [InlineData(400, true)]
    [InlineData(3, false)]
    public void Representative_picks_say_when_they_are_too_few_for_the_dimension(int d, bool warns)
    {
        WeightedDraws picks = Stein.Thin(Fixtures.Gaussian(3000, d, seed: 1), 100, new() { Method = ThinningMethod.Representative });
        double worst = picks.Mean().Concat(picks.StandardDeviation().Select(sd => sd - 1)).Max(Math.Abs);
        Assert.Equal(warns, worst > 0.09);
        Assert.Equal(warns ? ["too_few_picks"] : [], picks.WarningDetails.Codes());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_short_run_is_right_where_a_tail_is_cut_off(int seed)
    {
        Target target = Known.BesideNormals(1, x => (x < 1.5 ? -x * x / 2 : double.NegativeInfinity, -x));
        Posterior posterior = Stein.Sample(target, new() { Draws = 500, Seed = seed });
        Assert.Contains("fell_back_to_importance", posterior.WarningDetails.Codes());
        Close.Absolute(-Normal.PDF(0, 1, 1.5) / Normal.CDF(0, 1, 1.5), posterior.Mean()[0], 0.09);
    }

    [Fact]
    public void Good_draws_seldom_raise_an_alarm()
    {
        int alarms = Enumerable.Range(0, 40).Count(seed =>
            Stein.Thin(Known.LogGamma(1000, 3, seed, 0.5), 100, new() { Method = ThinningMethod.Moments }).Warnings.Count > 0);
        Assert.InRange(alarms, 0, 2);
    }

    [Fact]
    public void Chains_that_have_not_mixed_are_noticed_without_being_marked()
    {
        double[] points = [.. Fixtures.Normals(1000, seed: 1).Select((x, row) => x + (row < 500 ? -8 : 8))];
        var draws = new Draws(points, Array.ConvertAll(points, x => 8 * Math.Sign(x) - x), 1);
        Assert.Contains("not_mixed", Stein.Thin(draws, 50).WarningDetails.Codes());
        Assert.Contains("not_mixed", Stein.Summarize(draws).WarningDetails.Codes());
    }

    [Fact]
    public void Collapsed_weights_are_flagged()
    {
        var draws = new Draws((double[])[2.5, .. Fixtures.Normals(599, seed: 1)], default, 1);
        using var workspace = new Workspace();
        double[] weights = [0.97, .. Enumerable.Repeat(0.03 / 599, 599)];
        Check.OfDraws(workspace.Context, draws.View, new Support([], weights, null), SteinPi.Warnings.Concern.WeightsDisagree);
        Assert.Equal(["few_draws", "weights_disagree"], workspace.WarningDetails.Codes());
    }

    [Fact]
    public void A_quantile_stays_on_a_heavy_draw()
    {
        var summary = new WeightedSummary([-50, 0, 1, 80], 1, [], [1e-14, 0.04, 0.96 - 2e-14, 1e-14]);
        Close.Vectors([0, 1, 1, 1], [.. summary.Quantile(0), .. summary.Quantile(0.3), .. summary.Quantile(0.9), .. summary.Quantile(1)], 0);
        Assert.Equal(0.5, new WeightedSummary([0, 1], 1, [], [0.5, 0.5]).Quantile(0.5)[0]);
    }

    [Fact]
    public void Errors_that_one_excursion_decides_are_flagged()
    {
        Draws draws = Known.BesideNormals(2000, 0, seed: 1, random => StudentT.Sample(random, 0, 1, 1.5), x => -2.5 * x / (1.5 + x * x));
        Assert.Contains("heavy_tails", Stein.Summarize(draws.WithoutScores()).WarningDetails.Codes());
    }

    private static double DrawWithJump(Random random)
    {
        double x = Normal.Sample(random, 0, 1);
        return x < 1.5 || random.NextDouble() < 0.2 ? x : DrawWithJump(random);
    }
}
