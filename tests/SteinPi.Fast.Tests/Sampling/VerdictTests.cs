using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

/// <summary>Awkward posteriors and chains: the answer is right, or the result says that it is not.</summary>
public class VerdictTests
{
    public static TheoryData<SamplePreset> Presets => [SamplePreset.Default, SamplePreset.Quick];

    [Theory]
    [MemberData(nameof(Presets))]
    public void A_plateau_beside_a_wall_is_mended(SamplePreset preset)
    {
        int[] y = [7, 9, 8, 8, 7, 9, 8, 8, 10, 6];
        IsRight(preset, "logk", 18.99424, 11.2909, p => (p.Real("m", 0, 1), p.Real("logk")) is var (m, k)
            ? Normal(k, 0, 20) + BetaBinomial(y, 20, m * Exp(k), (1 - m) * Exp(k))
            : 0);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void A_zero_dose_under_a_power_does_no_harm(SamplePreset preset)
    {
        double[] dose = [0, 0, 1, 2, 4, 8, 16, 32], y = [0.02, -0.03, 0.31, 0.42, 0.49, 0.62, 0.68, 0.77];
        IsRight(preset, "h", 0.620671, 0.154515, p =>
        {
            Real e = p.Real("ec50", lower: 0), h = p.Real("h", lower: 0);
            RealVector u = Pow((RealVector)dose / e, h);
            return LogNormal(e, 1, 1) + LogNormal(h, 0, 0.5) + Normal(y, u / (1 + u), 0.1);
        });
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void A_start_is_found_far_from_zero(SamplePreset preset)
    {
        (int[] y, double[] doses) = ([0, 1], [40000.0, 150000]);
        IsRight(preset, "m", 81_912.83, 18_488.1, p => (p.Real("m"), p.Real("s", lower: 0)) is var (m, s)
            ? Normal(m, 80000, 20000) + Gamma(s, 16, 16 / 20000.0) + Bernoulli(y, Phi(((RealVector)doses - m) / s))
            : 0);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void An_improper_posterior_stops_early_and_names_its_parameter(SamplePreset preset)
    {
        Posterior posterior =
            Stein.Sample(Model.Create(p => Normal(p.Real("a"), 0, 1) + BernoulliLogit(1, p.Real("b"))), new() { Preset = preset });
        Assert.Equal((WarningCode.Improper, false), (Assert.Single(posterior.WarningDetails).Code, posterior.IsReliable));
        Assert.Equal(["b"], posterior.WarningDetails[0].Parameters);
        Assert.InRange(posterior.Report.Gradients, 0, 200_000);
    }

    [Fact]
    public void Badly_mixed_chains_have_ordered_quantiles_with_errors_and_are_unreliable()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            Summary summary = Stein.Summarize(Autoregression(4, 1000, 0.999, seed));
            Assert.False(summary.IsReliable);
            Assert.Equal(summary[0].Quantiles.OrderBy(quantile => quantile.Value), summary[0].Quantiles);
            Assert.All(summary[0].Quantiles.Zip([-1.644854, 0, 1.644854]), pair =>
                Assert.InRange(Math.Abs(pair.First.Value - pair.Second), 0, Math.Max(1e-3, 100 * pair.First.StandardError)));
        }
    }

    [Theory]
    [InlineData(0, 3000, 6000)]
    [InlineData(0.99, 800, 1400)]
    public void Many_short_chains_are_worth_what_their_spread_shows(double correlation, double least, double most)
    {
        Summary summary = Stein.Summarize(Autoregression(1024, 4, correlation, seed: 1));
        Assert.InRange(summary[0].Ess, least, most);
        Assert.DoesNotContain(WarningCode.NotMixed, summary.WarningDetails.Codes());
    }

    [Fact]
    public void Exact_draws_of_a_heavy_tail_pass_the_identities()
    {
        var random = new Variates(seed: 1);
        for (int run = 0; run < 40; run++)
        {
            double[] x = [.. Enumerable.Range(0, 4000).Select(_ => random.StudentT(4, 0, 1))];
            Summary summary = Stein.Summarize(new Draws(x, Array.ConvertAll(x, t => -5 * t / (4 + (t * t))), 1));
            Assert.DoesNotContain(WarningCode.IdentitiesFail, summary.WarningDetails.Codes());
        }
    }

    private static Draws Autoregression(int chains, int steps, double correlation, int seed)
    {
        (var random, double[] z) = (new Variates(seed), new double[chains * steps]);
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = i % steps == 0 ? random.Normal(0, 1) : random.Normal(correlation * z[i - 1], Math.Sqrt(1 - (correlation * correlation)));
        }

        return new(z, Array.ConvertAll(z, x => -x), 1) { ChainLengths = Enumerable.Repeat(steps, chains).ToArray() };
    }

    private static void IsRight(SamplePreset preset, string name, double mean, double sd, Func<Parameters, Real> model)
    {
        Posterior posterior = Stein.Sample(Model.Create(model), new() { Preset = preset, Seed = 2 });
        Assert.All(posterior.WarningDetails, warning => Assert.Equal(WarningSeverity.Note, warning.Severity));
        Close.Absolute(mean, posterior[name].Mean.Value, Math.Min(0.05 * sd, (5 * posterior[name].Mean.StandardError) + (1e-5 * sd)));
    }
}
