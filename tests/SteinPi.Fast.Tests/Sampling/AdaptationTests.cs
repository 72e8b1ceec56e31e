using System.Text.Json;

namespace SteinPi.Tests;

/// <summary>What a run leaves to be stored.</summary>
public class AdaptationTests
{
    private static readonly SampleOptions s_short = new() { Method = SampleMethod.Importance, Draws = 20, Warmup = 200 };

    /// <summary>Version 1 of the format, for one coordinate.</summary>
    public static string Saved(string sampler, double stepSize) => FormattableString.Invariant($$"""
        {"format": "steinpi-adaptation", "version": 1, "sampler": "{{sampler}}", "step_size": {{stepSize}}, "trajectories": 1,
         "mean": [0], "axes": [1], "stretches": [], "hierarchies": [], "positions": [-0.5]}
        """);

    [Theory]
    [InlineData(SamplerKind.Mala, 5)]
    [InlineData(SamplerKind.Nuts, 5)]
    [InlineData(SamplerKind.Nuts, 140)]
    public void A_saved_adaptation_gives_the_same_run(SamplerKind kind, int d)
    {
        Target target = TestTargets.Hierarchy(d);
        Adaptation original = Stein.Sample(target, s_short with { Sampler = kind }).Adaptation;
        Adaptation loaded = Adaptation.Parse(original.ToJson());
        Assert.Equal((kind, d, original.StepSize), (loaded.Sampler, loaded.Dimension, loaded.StepSize));
        Assert.Equal(d * d, loaded.Preconditioner.Length);
        Assert.Equal(original.Preconditioner, loaded.Preconditioner);

        Posterior resumed = Stein.Sample(target, s_short with { Adaptation = loaded, Warmup = null });
        Assert.Equal(kind, resumed.Report.Sampler);
        Posterior expected = Stein.Sample(target, s_short with { Adaptation = original, Warmup = null });
        Assert.Equal(expected.Chains.Points.Span, resumed.Chains.Points.Span);
        Assert.Equal(original.ToJson().Split("\"positions\"")[0], resumed.Adaptation.ToJson().Split("\"positions\"")[0]);
    }

    [Theory]
    [InlineData(SamplerKind.Mala, SamplerKind.Nuts)]
    [InlineData(SamplerKind.Nuts, SamplerKind.Mala)]
    public void Either_sampler_can_go_on_from_the_other(SamplerKind first, SamplerKind second)
    {
        Target target = TestTargets.Correlated([500, 0], [0.01, 100], 0.9);
        Adaptation adaptation = Stein.Sample(target, s_short with { Sampler = first }).Adaptation;
        Posterior posterior = Stein.Sample(target, s_short with { Sampler = second, Adaptation = adaptation, Warmup = null, Draws = 500 });
        Assert.Equal(second, posterior.Report.Sampler);
        Close.Relative(100, posterior.StandardDeviation()[1], 0.1);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "'version' must be 1")]
    [InlineData("steinpi-adaptation", "geometry", "'format' must be")]
    [InlineData("\"mala\"", "3", "'sampler' must be")]
    [InlineData("0.25", "-1", "'step_size' must be a positive number")]
    [InlineData("\"trajectories\": 1", "\"trajectories\": 2", "'trajectories' must be a whole number from 1 to 1")]
    [InlineData("[1]", "[1, 2]", "'axes' must hold 1 or 1 × 1 values")]
    [InlineData("[1]", "[0]", "'axes' must have no axis of zero length")]
    [InlineData("[-0.5]", "[1, \"NaN\"]", "'positions' must hold finite numbers, but element 1")]
    [InlineData("\"hierarchies\": []", "\"hierarchies\": [0, 2, 0, 0, 1, 0, 1, 0, 0]", "'hierarchies' must describe")]
    [InlineData("\"mean\"", "\"center\"", "'mean' must be an array")]
    [InlineData("}", "", "is not JSON")]
    public void A_damaged_adaptation_is_refused_by_its_key(string good, string bad, string message) => Assert.Contains(
        message, Assert.Throws<InvalidDataException>(() => Adaptation.Parse(Saved("mala", 0.25).Replace(good, bad))).Message);

    [Fact]
    public void A_report_goes_through_json_and_back_with_its_nans()
    {
        SamplingReport report = Stein.Sample(TestTargets.Normal(2), s_short with { Sampler = SamplerKind.Nuts, Draws = 2 }).Report;
        Assert.True(double.IsNaN(report.MaxRHat));
        foreach (SamplingReport each in (SamplingReport[])[report, report with { Gap = double.NaN, Ksd = double.PositiveInfinity }])
        {
            Assert.Equal(each, JsonSerializer.Deserialize<SamplingReport>(JsonSerializer.Serialize(each)));
        }
    }
}
