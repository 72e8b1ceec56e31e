using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Tests;

public class EvidenceTests
{
    [Theory]
    [InlineData(2, SamplerKind.Auto)]
    [InlineData(20, SamplerKind.Mala)]
    [InlineData(5, SamplerKind.Tempered)]
    public void The_evidence_of_a_regression_is_right(int d, SamplerKind sampler)
    {
        var exact = new Conjugate(50, d);
        MarginalLikelihood evidence =
            Stein.LogEvidence(Stein.Sample(exact.Model, SampleOptions.Quick with { Sampler = sampler }), exact.Model);
        Close.Absolute(exact.LogEvidence, evidence.Value, Math.Min(0.005, 4 * evidence.StandardError));
        Assert.Empty(evidence.WarningDetails);
    }

    [Fact]
    public void Priors_that_are_flat_or_cut_off_are_named()
    {
        Model model = Model.Create(p =>
        {
            Real flat = p.Real("flat"), half = p.Real("half", lower: 0), mended = p.Real("mended", lower: 1), rate =
                p.Real("rate", lower: 0);
            return Normal(0.3, flat, 1) + Normal(half, 0, 1) + Normal(mended, 2, 1) - LogCcdf.Normal(1, 2, 1) + Gamma(rate, 5, 1);
        });
        MarginalLikelihood evidence = Stein.LogEvidence(Stein.Sample(model, SampleOptions.Quick), model);
        Assert.Equal(["flat", "half"], evidence.WarningDetails.Single(warning => warning.Code == WarningCode.NotNormalized).Parameters);
        Close.Absolute(Math.Log(0.5), evidence.Value, 0.01);
    }

    [Fact]
    public void A_posterior_of_other_data_is_refused() => Assert.Contains("other data", Assert.Throws<ArgumentException>(
        () => Stein.LogEvidence(Stein.Sample(new Conjugate(50, 2).Model, SampleOptions.Quick), new Conjugate(51, 2).Model)).Message);

    [Theory]
    [InlineData(2, 40, 0.5, SampleMethod.Weights)]
    [InlineData(5, 20, 0.5, SampleMethod.Thin)]
    [InlineData(20, 30, 1.5, SampleMethod.Calibrated)]
    public void Tempering_finds_a_far_mode_and_the_result_keeps_its_mass(int d, double distance, double width, SampleMethod method)
    {
        double far = distance / Math.Sqrt(d);
        Model model = Model.Create(p => p.Vector("x", d) is var x
            ? Functions.LogSumExp(Normal(x, 0, 1) + Math.Log(0.7), Normal(x, far, width) + Math.Log(0.3))
            : 0);
        Posterior posterior = Stein.Sample(model, new() { Sampler = SamplerKind.Tempered, Method = method });
        Close.Absolute(0.3, posterior.Expect(x => x.ToArray().Average() > far / 2 ? 1 : 0), 0.02);
        Close.Absolute(0, Stein.LogEvidence(posterior, model).Value, 0.02);
    }

    [Fact]
    public void Auto_tempers_when_it_finds_separated_modes()
    {
        Posterior posterior = Stein.Sample(TestTargets.TwoModes(weight: 0.3));
        Assert.Equal((SamplerKind.Tempered, true), (posterior.Report.Sampler, posterior.IsReliable));
        double mass = posterior.Estimate(x => x[0] > 0 ? 1 : 0).Value;
        Close.Absolute(0.3, Math.Min(mass, 1 - mass), 0.02);
    }
}
