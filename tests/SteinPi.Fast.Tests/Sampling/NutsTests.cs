using CsCheck;
using SteinPi.Inference;
using SteinPi.Numerics;
using SteinPi.Sampling;

namespace SteinPi.Tests;

/// <summary>NUTS, its metrics and the choice of it, judged by the chains' own weighted averages.</summary>
public class NutsTests
{
    private static readonly SampleOptions s_nuts = new() { Sampler = SamplerKind.Nuts, Method = SampleMethod.Importance, Draws = 500 };

    [Theory]
    [InlineData(SamplerKind.Mala, Invariant.P)]
    [InlineData(SamplerKind.Mala, Invariant.Pi)]
    [InlineData(SamplerKind.Nuts, Invariant.P)]
    [InlineData(SamplerKind.Nuts, Invariant.Pi)]
    public void The_extra_rows_and_base_weights_give_the_moments_of_p(SamplerKind kind, Invariant invariant)
    {
        using var context = new Context();
        context.Begin(threads: 1);
        var options = new SampleOptions { Sampler = kind, Invariant = invariant, Draws = kind == SamplerKind.Mala ? 40_000 : 8000 };
        var sampler = new Sampler(context, new TestTargets.LogGamma(true), new Plan(options, 1, 1).Chains);
        sampler.WarmUp();
        Trace trace = sampler.Draw(sampler.MakeTrace(options.Draws, keepsOthers: true), options.Draws);
        double[] weights = new double[trace.Candidates.Count], points = [.. trace.Candidates.Points];
        trace.BaseWeights(weights);

        // The digamma and trigamma functions at 3.
        Close.Absolute(1, weights.Sum(), 1e-10);
        Close.Absolute(0.922784, weights.Zip(points, (w, x) => w * x).Sum(), 0.008);
        Close.Absolute(0.394934, weights.Zip(points, (w, x) => w * Math.Pow(x - 0.922784, 2)).Sum(), 0.008);
        Assert.InRange(weights[trace.States.Count..].Sum(), 0.01, 0.95);
    }

    [Fact]
    public void Steps_that_are_far_too_long_are_cut_and_the_chain_stays_exact()
    {
        // exp(−x⁴/4) has a variance of 2Γ(¾)/Γ(¼), and its curvature grows without bound.
        Target quartic = Target.Create(1, (x, score) => (score[0] = -x[0] * x[0] * x[0]) * x[0] / 4);
        Adaptation rash = Adaptation.Parse(AdaptationTests.Saved("nuts", stepSize: 2.5));
        Draws draws = Stein.RunChains(quartic, s_nuts with { Adaptation = rash, Invariant = Invariant.P, Draws = 50_000 });
        Close.Absolute(0.675978, draws.Points.ToArray().Average(x => x * x), 0.01);
        Close.Absolute(1, draws.Points.ToArray().Average(x => Math.Pow(x, 4)), 0.03);
    }

    [Fact]
    public void A_jump_in_the_density_is_crossed_in_due_proportion()
    {
        Target stepped = Target.Create(1, (x, score) => (score[0] = -x[0]) * x[0] / 2 - (x[0] > 0 ? 3 : 0));
        Posterior posterior = Stein.Sample(stepped, s_nuts with { Chains = 2, Draws = 1500 });
        Close.Absolute(1 / (1 + Math.Exp(3)), posterior.Chains.Points.ToArray().Average(x => x > 0 ? 1.0 : 0), 0.02);
    }

    [Fact]
    public void Divergences_are_counted_and_warned_of()
    {
        Target walled = Target.Create(1, (x, score) =>
        {
            double stiffness = x[0] > 0 ? 1e12 : 1;
            return (score[0] = -stiffness * x[0]) * x[0] / 2;
        });
        Adaptation unit = Adaptation.Parse(AdaptationTests.Saved("nuts", stepSize: 0.5));
        Posterior posterior = Stein.Sample(walled, s_nuts with { Adaptation = unit, Draws = 50 });
        Assert.InRange(posterior.Report.Divergences, 20, 200);
        Assert.Contains("divergences", posterior.WarningDetails.Codes());
    }

    [Fact]
    public void Trees_that_never_turn_are_warned_of()
    {
        Adaptation timid = Adaptation.Parse(AdaptationTests.Saved("nuts", stepSize: 1e-5));
        Posterior posterior = Stein.Sample(TestTargets.Normal(1), s_nuts with { Adaptation = timid, Chains = 1, Draws = 20 });
        Assert.Equal(1 + 20 * 1023, posterior.Report.Gradients);
        Assert.Contains("trees_cut_short", posterior.WarningDetails.Codes());
    }

    [Theory]
    [InlineData(10, 1)]
    [InlineData(10, 2)]
    [InlineData(60, 3)]
    [InlineData(200, 4)]
    public void Auto_moves_to_nuts_in_a_centred_hierarchy_and_reaches_its_neck(int d, int seed)
    {
        // With no data the log scale is N(0, 1.5²), however many members it has.
        Posterior posterior = Stein.Sample(TestTargets.Hierarchy(d), s_nuts with { Sampler = SamplerKind.Auto, Seed = seed });
        SamplingReport report = posterior.Report;
        Assert.Equal((SamplerKind.Nuts, Invariant.P, 0), (report.Sampler, report.Invariant, report.Divergences));
        double[] logScales = [.. posterior.Chains.Points.ToArray().Chunk(d).Select(row => row[0])];
        Close.Absolute(0, logScales.Average(), 0.15);
        Close.Absolute(1.5, Math.Sqrt(logScales.Average(v => v * v)), 0.1);
        Assert.InRange(posterior.Ess[0], 1000, double.MaxValue);
    }

    [Theory]
    [InlineData(4, 100)]
    [InlineData(4, 1000)]
    [InlineData(40, 1000)]
    public void Auto_stays_with_mala_on_a_normal_target_and_draws_what_mala_does(int d, int warmup)
    {
        Target target = TestTargets.Correlated(new double[d], [.. Enumerable.Range(1, d).Select(k => (double)k)], 0.9);
        SampleOptions options = s_nuts with { Sampler = SamplerKind.Auto, Warmup = warmup, Draws = 50 };
        Posterior posterior = Stein.Sample(target, options);
        Assert.Equal((SamplerKind.Mala, Invariant.Pi), (posterior.Report.Sampler, posterior.Report.Invariant));
        Assert.Equal(Stein.RunChains(target, options with { Sampler = SamplerKind.Mala }).Points.Span, posterior.Chains.Points.Span);
    }

    [Fact]
    public void Auto_notices_a_tail_that_warm_up_has_not_visited()
    {
        // One part in 2,000 has a standard deviation of 30, and so a third of the variance.
        Target shelved = Target.Create(1, (x, score) =>
        {
            double wide = Math.Exp(-x[0] * x[0] / 1800) / 60_000, narrow = Math.Exp(-x[0] * x[0] / 2);
            score[0] = -x[0] * (narrow + wide / 900) / (narrow + wide);
            return Math.Log(narrow + wide);
        });
        SampleOptions options = s_nuts with { Sampler = SamplerKind.Auto, Warmup = 200, Draws = 5 };
        Assert.Equal(SamplerKind.Nuts, Stein.Sample(shelved, options).Report.Sampler);
    }

    [Theory]
    [InlineData(0.3, 0.1, true)]
    [InlineData(0.3, 0.9, false)]
    [InlineData(1.2, 0.1, false)]
    public void Short_steps_with_dependent_draws_are_warned_of(double stepSize, double efficiency, bool warns)
    {
        using var context = new Context();
        context.Begin(threads: 1);
        SampleOptions options = s_nuts with { Adaptation = Adaptation.Parse(AdaptationTests.Saved("nuts", stepSize)) };
        var sampler = new Sampler(context, TestTargets.Normal(1), new Plan(options, 1, 1).Chains);
        Diagnostics.Check.OfTrajectories(context, sampler.Tally, sampler.Ensemble.StepSize / sampler.Dynamics.BestStepSize, efficiency);
        Assert.Equal(warns ? ["uneven_curvature"] : [], context.Warnings.Describe().Codes());
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(150, 150)]
    [InlineData(150, 1)]
    public void Auto_keeps_a_wrong_gradient_from_nuts(int d, int negated)
    {
        Target wrong = Target.Create(d, (x, score) =>
        {
            double logDensity = TestTargets.Normal(d).LogDensity(x, score);
            Vectors.Scale(-1, score[..negated]);
            return logDensity;
        });
        SamplingReport report = Stein.Sample(wrong, s_nuts with { Sampler = SamplerKind.Auto, Warmup = 200, Draws = 5 }).Report;
        Assert.Equal(SamplerKind.Mala, report.Sampler);
    }

    [Fact]
    public void The_published_settings_never_switch()
    {
        SampleOptions options = SampleOptions.Published(new([1.0, 0, 0, 0, 1, 0, 0, 0, 1], new double[3])) with { Draws = 10 };
        Assert.Equal(SamplerKind.Mala, Stein.Sample(TestTargets.Funnel(3), options with { Sampler = SamplerKind.Auto }).Report.Sampler);
        Assert.Throws<ArgumentException>(() => Stein.Sample(TestTargets.Funnel(3), options with { Sampler = SamplerKind.Nuts }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_low_rank_metric_finds_the_wide_and_the_narrow_direction(int seed)
    {
        // Along the diagonal the standard deviation is 10, along the zigzag 0.1, and otherwise 1; then the units vary.
        const int D = 300;
        double[] units = [.. Enumerable.Range(0, D).Select(k => Math.Pow(10, k % 5 - 2))];
        Target target = Target.Create(D, (x, score) =>
        {
            (double wide, double narrow, double logDensity) = (0, 0, 0);
            for (int k = 0; k < D; k++)
            {
                (wide, narrow) = (wide + x[k] / units[k] / D, narrow + (1 - k % 2 * 2) * x[k] / units[k] / D);
            }

            for (int k = 0; k < D; k++)
            {
                score[k] = -(x[k] / units[k] - 0.99 * wide + 99 * (1 - k % 2 * 2) * narrow) / units[k];
                logDensity += score[k] * x[k] / 2;
            }

            return logDensity;
        });
        Adaptation learnt = Stein.Sample(target, s_nuts with { Draws = 5, Seed = seed }).Adaptation;
        double[][] axes = [.. learnt.Preconditioner.ToArray().Chunk(D)];
        double Deviation(Func<int, double> direction) =>
            Math.Sqrt(axes.Sum(axis => Math.Pow(axis.Select((value, k) => value / units[k] * direction(k)).Sum(), 2)) / D);
        Close.Relative(10, Deviation(_ => 1), 0.25);
        Close.Relative(0.1, Deviation(k => 1 - k % 2 * 2), 0.25);
        Close.Relative(1, Deviation(k => 1 - k / 2 % 2 * 2), 0.25);
    }

    [Fact]
    public void A_decentering_inverts_and_its_gradient_and_jacobian_match_differences() =>
        Gen.Select(Gen.Double[-2, 2].Array[4], Gen.Double[-2, 2].Array[5], Gen.Double[0.05, 1]).Holds(50, sample =>
        {
            (double[] y, double[] a, double share) = sample;
            using var arena = new Arena();
            var decentering = new Decentering(arena, 4);

            // The second hierarchy's member is one of the first's locations.
            decentering.Add(new([0, a[0], a[1], 2, 1, 1, 2, 3, share, a[2], a[4], a[3], 0.5]));
            decentering.Add(new([1, a[1] / 2, a[0], 0, 1, 2, 1, a[4], 0]));
            double[] x = new double[4], back = new double[4], gradient = new double[4];
            LogDensity(y, gradient, out double logJacobian);
            decentering.ToPosition(x, back);
            Assert.All(y, (value, k) => Close.Absolute(value, back[k], 1e-9));

            double volume = 1;
            for (int k = 0; k < 4; k++)
            {
                (double above, double xAbove) = (LogDensity([.. y.Select((v, i) => i == k ? v + 1e-6 : v)], back, out _), x[k]);
                double below = LogDensity([.. y.Select((v, i) => i == k ? v - 1e-6 : v)], back, out _);
                Close.Absolute((above - below) / 2e-6, gradient[k], 1e-4 * (1 + Math.Abs(gradient[k])));
                volume *= (xAbove - x[k]) / 2e-6;
            }

            Close.Absolute(Math.Log(volume), logJacobian, 1e-6);

            double LogDensity(double[] position, double[] score, out double jacobian)
            {
                decentering.ToPoint(position, x);
                return TestTargets.Normal(4).LogDensity(x, score) + (jacobian = decentering.PullBack(x, score));
            }
        });

    [Theory]
    [InlineData(SamplerKind.Mala, 8)]
    [InlineData(SamplerKind.Nuts, 8)]
    [InlineData(SamplerKind.Auto, 40)]
    public void The_report_counts_every_gradient_and_a_product_as_two(SamplerKind kind, int d)
    {
        var target = new Counted(TestTargets.Hierarchy(d));
        SampleOptions options = s_nuts with { Sampler = kind, Invariant = Invariant.Pi, Warmup = 100, Draws = 20, Threads = 1 };
        Assert.Equal(Stein.Sample(target, options).Report.Gradients, target.Gradients);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(140)]
    public void Nuts_allocates_nothing_and_gives_the_same_bits_on_any_threads(int d)
    {
        using var workspace = new Workspace();
        Target target = TestTargets.Hierarchy(d);
        SampleOptions options = s_nuts with { Warmup = 100, Draws = 30, Threads = 1 };
        double[] mean = new double[d], deviation = new double[d], expected = new double[d];
        SamplingReport report = workspace.Sample(target, expected, deviation, options with { Threads = 3 });
        workspace.Sample(target, mean, deviation, options);

        long before = GC.GetAllocatedBytesForCurrentThread();
        SamplingReport again = workspace.Sample(target, mean, deviation, options);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(report, again);
        Assert.Equal(expected, mean);
    }

    [Fact]
    public void Cancellation_acts_within_a_few_evaluations_of_a_large_warm_up()
    {
        SampleOptions options = s_nuts with { Chains = 2, Warmup = 40, Draws = 5, Threads = 1 };
        long total = Stein.Sample(TestTargets.Hierarchy(150), options).Report.Gradients;
        for (long at = 1; at < total; at += total / 12)
        {
            using var source = new CancellationTokenSource();
            var target = new Counted(TestTargets.Hierarchy(150), at, source);
            Assert.Throws<OperationCanceledException>(() => Stein.Sample(target, options, source.Token));
            Assert.InRange(target.Gradients - at, 0, 4);
        }
    }

    /// <summary>Has a product, though a wrong one, on one side of the origin only.</summary>
    private sealed class Counted(Target inner, long cancelAt = 0, CancellationTokenSource source = null) : Target
    {
        public long Gradients { get; private set; }

        public override int Dimension => inner.Dimension;

        public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
        {
            if (++Gradients >= cancelAt)
            {
                source?.Cancel();
            }

            return inner.LogDensity(point, score);
        }

        public override bool TryHessianVectorProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> product)
        {
            Vectors.Subtract(new double[Dimension], direction, product);
            Gradients += point[1] > 0 ? 2 : 0;
            return point[1] > 0;
        }
    }
}
