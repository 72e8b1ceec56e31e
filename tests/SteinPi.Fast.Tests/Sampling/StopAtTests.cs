namespace SteinPi.Tests;

/// <summary>Drawing on until the means are precise.</summary>
public class StopAtTests
{
    private static readonly SampleOptions s_brief = new() { Method = SampleMethod.Importance, Draws = 100, Warmup = 200 };

    [Theory]
    [InlineData(SamplerKind.Mala)]
    [InlineData(SamplerKind.Nuts)]
    public void The_chains_go_on_until_the_error_is_small_and_are_those_of_one_long_run(SamplerKind kind)
    {
        var target = new TestTargets.LogGamma(true);
        SampleOptions options = s_brief with { Sampler = kind, StopAt = 0.015 };
        Posterior posterior = Stein.Sample(target, options);
        Assert.InRange(posterior["rate"].Mean.StandardError / Math.Sqrt(3), 0.004, 0.016);
        Close.Absolute(3, posterior.Mean()[0], 4 * 0.015 * Math.Sqrt(3));
        Assert.All(posterior.WarningDetails, warning => Assert.Equal(WarningSeverity.Note, warning.Severity));

        Posterior whole = Stein.Sample(target, options with { StopAt = null, Draws = posterior.Report.Steps });
        Assert.Equal(whole.Chains.Points.Span, posterior.Chains.Points.Span);
    }

    [Fact]
    public void Extra_rows_keep_their_chain_and_step_as_the_chains_grow()
    {
        SampleOptions options = s_brief with { Method = SampleMethod.Calibrated, Sampler = SamplerKind.Nuts, Draws = 20, StopAt = 0.03 };
        Posterior grown = Stein.Sample(TestTargets.Hierarchy(4), options);
        Posterior whole = Stein.Sample(TestTargets.Hierarchy(4), options with { StopAt = null, Draws = grown.Report.Steps });
        Assert.InRange(grown.Report.Steps, 30, int.MaxValue);
        Assert.Equal(whole.Origins, grown.Origins);
        Assert.Equal(whole.Mean(), grown.Mean());
    }

    [Fact]
    public void A_run_that_is_precise_already_draws_no_more() =>
        Assert.Equal(100, Stein.Sample(TestTargets.Normal(2), s_brief with { StopAt = 0.5 }).Report.Steps);

    [Fact]
    public void Running_out_of_memory_or_being_stopped_gives_a_result_and_a_warning()
    {
        SampleOptions hopeless = s_brief with { StopAt = 1e-9 };
        Posterior cramped = Stein.Sample(TestTargets.Normal(2), hopeless with { MemoryLimit = 1_000_000 });
        Assert.InRange(cramped.Report.Steps, 101, 1000);
        Assert.Equal(["precision_not_reached"], cramped.WarningDetails.Codes());

        using var source = new CancellationTokenSource();
        int calls = 0;
        Target target = Target.Create(1, (x, score) =>
        {
            if (++calls == 20_000)
            {
                source.Cancel();
            }

            return (score[0] = -x[0]) * x[0] / 2;
        });
        Posterior stopped = Stein.Sample(target, hopeless with { StopEarly = source.Token, Threads = 1 });
        Assert.Equal(SteinStatus.Interrupted, stopped.Report.Status);
        Assert.Contains("precision_not_reached", stopped.WarningDetails.Codes());
    }
}
