using CsCheck;

namespace SteinPi.Tests;

public class WarmupTests
{
    private static readonly SampleOptions s_raw = new() { Method = SampleMethod.None, Invariant = Invariant.P, Draws = 500 };

    [Fact]
    public void Copes_with_any_mix_of_scales_far_from_the_start() =>
        Gen.Select(Gen.Double[-3, 4].Array[4], Gen.Double[-1000, 1000].Array[6], Gen.Double[-0.999, 0.999], Gen.Long).Holds(20, sample =>
        {
            (double[] exponents, double[] offsets, double correlation, long seed) = sample;
            double[] scales = [1e-3, 1e4, .. exponents.Select(exponent => Math.Pow(10, exponent))];
            double[] means = [.. offsets.Zip(scales, (offset, scale) => offset * scale)];
            Posterior posterior = Stein.Sample(
                TestTargets.Correlated(means, scales, correlation), s_raw with { Seed = seed, Warmup = 200 });
            Assert.Empty(posterior.Warnings);
            Assert.All(posterior.Mean().Index(), mean => Close.Absolute(means[mean.Index], mean.Item, 0.2 * scales[mean.Index]));
            Assert.All(posterior.StandardDeviation().Index(), deviation => Close.Relative(scales[deviation.Index], deviation.Item, 0.15));
        });

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.8)]
    public void Reaches_the_acceptance_target(double rate)
    {
        SampleOptions options = s_raw with { TargetAcceptance = rate, Invariant = Invariant.Pi };
        Close.Absolute(rate, Stein.Sample(TestTargets.Normal(5), options).Report.AcceptanceRate, 0.06);
    }

    [Fact]
    public void Learns_the_covariance_from_a_wrong_preconditioner()
    {
        Adaptation unit = Stein.Sample(TestTargets.Normal(2), s_raw).Adaptation;
        Target target = TestTargets.Correlated([0, 0], [0.01, 100], 0.9);
        Adaptation learnt = Stein.Sample(target, s_raw with { Adaptation = unit, Warmup = 1000 }).Adaptation;
        var root = Fixtures.Matrix(2, 2, learnt.Preconditioner.ToArray());
        double[] covariance = root.TransposeThisAndMultiply(root).ToRowMajorArray();
        Assert.All(covariance.Zip([1e-4, 0.9, 0.9, 1e4]), pair => Close.Relative(pair.Second, pair.First, 0.02));
    }

    [Fact]
    public void No_chain_starts_in_a_mode_of_negligible_mass()
    {
        Posterior posterior = Stein.Sample(TestTargets.TwoModes(weight: 1e-6), s_raw);
        Close.Absolute(-8, posterior.Mean()[0], 0.1);
        Assert.Empty(posterior.Warnings);
    }

    [Fact]
    public void Separated_modes_get_chains_and_a_warning()
    {
        Posterior posterior = Stein.Sample(TestTargets.TwoModes(weight: 0.3), s_raw with { Sampler = SamplerKind.Mala });
        Assert.True(posterior.Quantile(0.1)[0] < -5 && posterior.Quantile(0.9)[0] > 5);
        Assert.Contains("separated_modes", posterior.WarningDetails.Codes());
    }

    [Fact]
    public void Mala_in_a_funnel_runs_and_warns_that_it_has_not_mixed()
    {
        Posterior posterior = Stein.Sample(TestTargets.Funnel(10), s_raw with { Sampler = SamplerKind.Mala });
        Assert.InRange(posterior.Mean()[0], -3, 3);
        Assert.Contains("not_mixed", posterior.WarningDetails.Codes());
    }

    [Fact]
    public void A_flat_density_ends_with_a_warning()
    {
        Target flat = Target.Create(2, (_, score) => score[0] = score[1] = 0);
        Posterior posterior = Stein.Sample(flat, new() { Draws = 100 });
        Assert.Equal(["improper"], posterior.WarningDetails.Codes());
        Assert.False(posterior.IsReliable);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.PositiveInfinity)]
    public void A_non_finite_density_at_a_proposal_is_a_counted_rejection(double outside)
    {
        Target halfNormal = Target.Create(1, (x, score) => (score[0] = -x[0]) < 0 ? -x[0] * x[0] / 2 : outside);
        Posterior posterior = Stein.Sample(
            halfNormal, s_raw with { Draws = 2000, Invariant = Invariant.Pi, Method = SampleMethod.Importance });
        Assert.InRange(posterior.Report.NonFiniteRejections, 500, 8000 * (1 - posterior.Report.AcceptanceRate));
        Assert.True(posterior.Quantile(0)[0] > 0);
        Close.Absolute(Math.Sqrt(2 / Math.PI), posterior.Mean()[0], 0.05);
        Assert.Equal(["often_non_finite"], posterior.WarningDetails.Codes());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(50)]
    public void A_start_error_names_the_gradient_or_gives_the_target_s_own_reason(int d)
    {
        Target steep = Target.Create(d, (_, score) => (score[1] = double.NaN) > 0 ? 1 : 0);
        Assert.Contains("with respect to x.2 is NaN", Assert.Throws<ArgumentException>(() => Stein.Sample(steep, s_raw)).Message);

        Target model = AutoDiff.Model.Create(p => AutoDiff.Densities.BernoulliLogit(2, p.Vector("a", d)));
        string reason = model.ExplainRejection(new double[d]);
        Assert.Contains("BernoulliLogit", reason);
        Assert.Contains(reason, Assert.Throws<AutoDiff.BadDataException>(() => Stein.Sample(model, s_raw)).Message);
    }

    [Fact]
    public void A_non_finite_density_at_the_start_is_an_error()
    {
        Target far = Target.Create(1, (x, score) => (score[0] = 100 - x[0]) < 50 ? -score[0] * score[0] / 2 : double.NaN);
        SampleOptions started = s_raw with { Start = new double[1] };
        foreach (SampleOptions options in (SampleOptions[])[started, started with { Warmup = 0 }])
        {
            string message = Assert.Throws<ArgumentException>(() => Stein.Sample(far, options)).Message;
            Assert.Matches("not finite at the start.* The log density is NaN\\.", message);
        }

        Close.Absolute(100, Stein.Sample(far, s_raw with { Start = new[] { 60.0 } }).Mean()[0], 0.1);
        Close.Absolute(100, Stein.Sample(far, s_raw).Mean()[0], 0.1);
    }
}
