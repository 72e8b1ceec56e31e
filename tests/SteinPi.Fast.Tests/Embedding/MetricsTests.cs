using System.Diagnostics;

namespace SteinPi.Tests;

public sealed class MetricsTests : IDisposable
{
    private const string Duration = "steinpi.call.duration";
    private const string Gap = "steinpi.weights.gap";
    private const string Rejections = "steinpi.mala.rejections";

    private readonly Listener _listener = new();
    private readonly Workspace _workspace = new();
    private readonly Draws _draws = Fixtures.Gaussian(100, 3, seed: 1);

    public void Dispose()
    {
        _listener.Dispose();
        _workspace.Dispose();
    }

    [Fact]
    public void Each_call_publishes_its_duration_in_seconds_even_when_it_fails()
    {
        var clock = Stopwatch.StartNew();
        _workspace.Discrepancy(_draws.View);
        _workspace.Thin(_draws.View, new int[5]);
        Stein.Weigh(_draws);
        Assert.Throws<FormatException>(() => _workspace.Summaries(Requests.Observed(() => throw new FormatException())));

        Assert.Equal(
            ["discrepancy", "thin", "weigh", "sample"], _listener.Heard.Where(m => m.Instrument == Duration).Select(m => m.Operation));
        Assert.InRange(Values(Duration).Sum(), double.Epsilon, clock.Elapsed.TotalSeconds);
    }

    [Fact]
    public void Weights_publish_their_gap()
    {
        WeighingReport weighed = _workspace.Weigh(_draws.View, new double[_draws.Count]);
        SamplingReport sampled = Stein.Sample(Requests.Normal, Requests.SmallRun).Report;

        Assert.Equal([weighed.Gap, sampled.Gap.Value], Values(Gap));
    }

    [Fact]
    public void Chains_publish_their_rejections()
    {
        SampleOptions options = Requests.SmallRun with { Warmup = 0, Start = new double[Requests.Dimension], Threads = 2 };
        SamplingReport report = Stein.Sample(Requests.Normal, options).Report;

        Assert.Equal((1 - report.AcceptanceRate) * options.Chains * options.Draws, Assert.Single(Values(Rejections)), 1e-9);
    }

    private double[] Values(string instrument) => [.. _listener.Heard.Where(m => m.Instrument == instrument).Select(m => m.Value)];
}
