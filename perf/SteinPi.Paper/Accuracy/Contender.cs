namespace SteinPi.Paper;

/// <summary>One way to estimate a posterior from 4 chains of 750 steps.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Run">Estimates a target from the shared options, and scores the estimate.</param>
internal sealed record Contender(string Name, Func<Target, SampleOptions, Truth, Errors> Run)
{
    /// <summary>The same sampler, with the same warm-up, on P and with nothing done to its draws.</summary>
    public static Contender Raw { get; } = new("raw MALA", (target, options, truth) => truth.Score(RawChains(target, options)));

    public static Contender Default { get; } = Sampled("default", options => options);

    public static Contender Calibrated { get; } = Sampled("calibrated", options => options with { Method = SampleMethod.Calibrated });

    /// <summary>Raw MALA for as many steps as take the processor time of a whole inference. Its own summaries cost it nothing.</summary>
    public static Contender RawAtEqualTime(SampleMethod method) => new("raw MALA, equal time", (target, options, truth) =>
    {
        const int ProbeSteps = 5000;
        double budget = Seconds(() => Stein.Sample(target, options with { Method = method }));
        double start = Seconds(() => RawChains(target, options with { Draws = 1 }));
        double steps = ProbeSteps * (budget - start) / (Seconds(() => RawChains(target, options with { Draws = ProbeSteps })) - start);
        return truth.Score(RawChains(target, options with { Draws = Math.Max(options.Draws, (int)steps) }));
    });

    /// <summary>The whole inference, with some options changed.</summary>
    public static Contender Sampled(string name, Func<SampleOptions, SampleOptions> change) =>
        new(name, (target, options, truth) => truth.Score(Stein.Sample(target, change(options))));

    /// <summary>The figures of MALA's optimal weights themselves, with no calibration and no fallback.</summary>
    public static Contender Optimal(string name, Func<SampleOptions, Target, SampleOptions> change) => new(name, (target, options, truth) =>
        truth.Score(Marginals.Of(
            Stein.Sample(target, change(options with { Sampler = SamplerKind.Mala, CheckResult = false }, target)).Unconstrained)));

    /// <summary>The root mean square of the errors over some seeds.</summary>
    public Errors Measure(Target target, Truth truth, int seeds) =>
        Errors.RootMeanSquare(Enumerable.Range(1, seeds).Select(seed => Run(target, Shared(seed), truth)));

    /// <summary>One thread, so that processor time is wall time on an idle machine and still fair on a busy one.</summary>
    public static SampleOptions Shared(int seed) =>
        new() { Chains = 4, Draws = 750, Seed = seed, Threads = 1, Probabilities = Marginals.Probabilities };

    public static Draws RawChains(Target target, SampleOptions options, SamplerKind sampler = SamplerKind.Mala) =>
        Stein.RunChains(target, options with { Method = SampleMethod.None, Invariant = Invariant.P, Sampler = sampler });

    /// <summary>The lesser of two runs, since the first may wait on the compiler.</summary>
    private static double Seconds(Action action) => Enumerable.Range(0, 2).Min(_ =>
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        action();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    });
}
