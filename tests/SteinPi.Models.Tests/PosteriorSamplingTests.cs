using System.Text.Json.Nodes;
using SteinPi.Models;

namespace SteinPi.Tests;

/// <summary>The sampler, from its default start, against the gold standard.</summary>
public class PosteriorSamplingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Garch_means_are_within_a_twentieth_of_a_standard_deviation(int seed)
    {
        (Target target, JsonNode reference) = Load("garch-garch11");
        Posterior posterior = Stein.Sample(target, new() { Seed = seed });
        AssertMeans(reference, posterior.Mean(), 0.05);
        Assert.Empty(posterior.Warnings);
    }

    /// <summary>The first four have spurious modes, and the others awful scales.</summary>
    [Theory]
    [InlineData("arma-arma11")]
    [InlineData("bball_drive_event_0-hmm_drive_0")]
    [InlineData("bball_drive_event_1-hmm_drive_1")]
    [InlineData("hudson_lynx_hare-lotka_volterra")]
    [InlineData("earnings-earn_height")]
    [InlineData("sblrc-blr")]
    [InlineData("diamonds-diamonds")]
    public void A_short_run_finds_the_posterior(string name)
    {
        (Target target, JsonNode reference) = Load(name);
        Posterior posterior = Stein.Sample(target, new() { Warmup = 100, Draws = 100 });
        AssertMeans(reference["unconstrained_moments"], posterior.Unconstrained.Mean(), 0.1);
    }

    [Fact]
    public void The_centred_eight_schools_are_right_by_default_and_warn_under_mala()
    {
        (Target target, JsonNode reference) = Load("eight_schools-eight_schools_centered");
        var options = new SampleOptions { Method = SampleMethod.Importance };
        Posterior posterior = Stein.Sample(target, options);
        AssertMeans(reference, posterior.Mean(), 0.06);
        Assert.Equal(SamplerKind.Nuts, posterior.Report.Sampler);
        Assert.Contains("not_mixed", Stein.Sample(target, options with { Sampler = SamplerKind.Mala }).WarningDetails.Codes());
    }

    private static void AssertMeans(JsonNode reference, double[] means, double tolerance) => Assert.All(
        means.Index(),
        mean => Close.Absolute((double)reference["mean"][mean.Index], mean.Item, tolerance * (double)reference["sd"][mean.Index]));

    private static (Target Target, JsonNode Reference) Load(string name)
    {
        JsonNode reference = JsonNode.Parse(File.ReadAllText(Prerequisite.Shared($"posteriordb/reference/{name}.json")));
        StanData data = StanData.Load(Prerequisite.Shared($"posteriordb/posterior_database/data/data/{reference["data"]}.json.zip"));
        return (BuiltInModels.Create((string)reference["model"], data), reference);
    }
}
