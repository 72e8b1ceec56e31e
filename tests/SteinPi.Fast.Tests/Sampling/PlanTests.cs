using System.Text.Json;
using Microsoft.Extensions.Configuration;
using SteinPi.Inference;

namespace SteinPi.Tests;

public class PlanTests
{
    [Fact]
    public void Options_keep_their_meaning_through_configuration_and_JSON()
    {
        var written =
            new SampleOptions { Method = SampleMethod.Calibrated, Probabilities = [0.1, 0.9], Draws = 100, Kernel = SteinKernel.Kgm(2) };
        string text = """{"Method": "Calibrated", "Probabilities": [0.1, 0.9], "Draws": 100, "Kernel": "Kgm(2)"}""";
        IConfiguration configuration =
            new ConfigurationBuilder().AddJsonStream(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text))).Build();
        string expected = Stein.Sample(TestTargets.Normal(2), written).ToString();
        foreach (SampleOptions read in new[] { configuration.Get<SampleOptions>(),
            JsonSerializer.Deserialize<SampleOptions>(JsonSerializer.Serialize(written)) })
        {
            Posterior posterior = Stein.Sample(TestTargets.Normal(2), read);
            Assert.Equal([0.1, 0.9], read.Probabilities);
            Assert.Equal((Invariant.P, expected), (posterior.Report.Invariant, posterior.ToString()));
        }
    }

    [Fact]
    public void A_limit_is_no_choice_of_method()
    {
        foreach (SampleOptions options in new SampleOptions[] { new(), new() { TimeLimit = TimeSpan.FromHours(1) },
            new() { MemoryLimit = 3L << 30 } })
        {
            SampleMethod MethodFor(int d, SamplerKind sampler, Reasons found) =>
                new Plan(options, d, d).TreatmentOf(DrawSource.Chains, sampler, found, distinct: 4000).Method;
            Assert.Equal(SampleMethod.Weights, MethodFor(10, SamplerKind.Mala, Reasons.None));
            Assert.Equal(SampleMethod.Calibrated, MethodFor(1000, SamplerKind.Nuts, Reasons.None));
            Assert.Equal(SampleMethod.Calibrated, MethodFor(10, SamplerKind.Tempered, Reasons.SeparatedModes));
        }
    }

    [Theory]
    [InlineData(SampleMethod.Thin, 500_000)]
    [InlineData(SampleMethod.Thin, 1_000_000_000)]
    [InlineData(SampleMethod.Calibrated, 1_000_000_000)]
    public void Sizes_beyond_the_memory_limit_are_refused_before_any_work(SampleMethod method, int chains) =>
        Assert.Contains("memory limit", Assert.Throws<ArgumentException>(
            () => Stein.Sample(TestTargets.Normal(5), new() { Method = method, Chains = chains, MemoryLimit = 100 << 20 })).Message);

    [Theory]
    [InlineData(SamplerKind.Mala, Invariant.P, 16)]
    [InlineData(SamplerKind.Mala, Invariant.Pi, 5)]
    [InlineData(SamplerKind.Nuts, Invariant.P, 16)]
    public void Chains_in_lanes_follow_an_exact_posterior_with_the_same_bits_on_any_threads(
        SamplerKind sampler, Invariant invariant, int chains)
    {
        var exact = new Conjugate(12, 3);
        var options =
            new SampleOptions { Sampler = sampler, Invariant = invariant, Chains = chains, Method = SampleMethod.Importance, Threads = 1 };
        Posterior posterior = Stein.Sample(exact.Model, options);
        Assert.True(posterior.Report.RanInLanes);
        Assert.InRange(exact.Error(posterior), 0, 0.07);
        Close.Relative(Math.Sqrt(exact.Covariance[1, 1]), posterior.StandardDeviation()[1], 0.05);
        Assert.Equal(posterior.Chains.Points.Span, Stein.Sample(exact.Model, options with { Threads = 3 }).Chains.Points.Span);
    }

    [Fact]
    public void A_target_that_takes_many_points_gets_them()
    {
        var batched = new Batched();
        Posterior posterior = Stein.Sample(batched, new() { Chains = 8, Method = SampleMethod.Importance, Threads = 1 });
        Close.Vectors([1, 1], [posterior.Mean()[0] + 1, posterior.StandardDeviation()[0]], 0.04);
        Assert.InRange(batched.Most, 8, 32);
    }

    private sealed class Batched : Target
    {
        public int Most { get; private set; }

        public override int Dimension => 1;

        public override double LogDensity(ReadOnlySpan<double> point, Span<double> score) => (score[0] = -point[0]) * point[0] / 2;

        public override bool TryLogDensities(ReadOnlySpan<double> points, Span<double> logDensities, Span<double> scores)
        {
            Most = Math.Max(Most, points.Length);
            for (int i = 0; i < points.Length; i++)
            {
                logDensities[i] = LogDensity(points[i..], scores[i..]);
            }

            return true;
        }
    }
}
