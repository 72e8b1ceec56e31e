namespace SteinPi.Paper;

/// <summary>Sets some contenders against a baseline on each posterior.</summary>
internal sealed class ErrorStudy(Contender baseline, params Contender[] contenders)
{
    public static ErrorStudy Weights { get; } = new(Contender.Raw, Contender.Default, Contender.Calibrated);

    public static ErrorStudy EqualTime { get; } = new(Contender.RawAtEqualTime(SampleMethod.Calibrated), Contender.Calibrated);

    public static ErrorStudy EqualTimeOfDefault { get; } = new(Contender.RawAtEqualTime(SampleMethod.Weights), Contender.Default);

    /// <summary>The defaults, and each choice among them made another way.</summary>
    public static ErrorStudy Choices { get; } = new(
        Contender.Raw,
        Contender.Default,
        Contender.Sampled("chains on P", options => options with { Invariant = Invariant.P }),
        Contender.Sampled("chains on Π₁", options => options with { Invariant = Invariant.Power }),
        Contender.Sampled("no rejected proposals", options => options with { KeepRejected = false }),
        Contender.Sampled("acceptance 0.35", options => options with { TargetAcceptance = 0.35 }),
        Contender.Sampled("acceptance 0.8", options => options with { TargetAcceptance = 0.8 }),
        Contender.Sampled("warm-up of 100", options => options with { Warmup = 100 }),
        Contender.Sampled("KGM3", options => options with { Kernel = SteinKernel.Kgm(3) }),
        Contender.WithLengthScale(0.5),
        Contender.WithLengthScale(2),
        new("Hessian geometry", (target, options, truth) =>
            truth.Score(Stein.Sample(target, options with { Geometry = Geometry.Hessian(target) }))));

    public void Run(IEnumerable<KnownPosterior> posteriors, int seeds, DiskCache _)
    {
        Contender[] all = [baseline, .. contenders];
        Console.WriteLine($"Errors in means / standard deviations / quantiles, in posterior standard deviations, over {seeds} seeds.");
        Markdown.Header(["posterior", "d", "reference floor", .. all.Select(contender => contender.Name)]);
        List<(Errors Floor, Errors[] Errors)> rows = [];
        foreach ((string name, Target target, Truth truth) in posteriors)
        {
            rows.Add((truth.Floor, [.. all.Select(contender => contender.Measure(target, truth, seeds))]));
            Markdown.Row([name, $"{target.Dimension}", $"{truth.Floor}", .. rows[^1].Errors.Select(errors => $"{errors}")]);
        }

        Markdown.Header("", "median error", $"median gain over {baseline.Name}", "least gain");
        Markdown.Row("reference floor", $"{Errors.Median(rows.Select(row => row.Floor))}", "", "");
        foreach ((int index, Contender contender) in all.Index())
        {
            Errors[] gains = [.. rows.Select(row => row.Errors[0] / row.Errors[index])];
            Errors median = Errors.Median(rows.Select(row => row.Errors[index]));
            Markdown.Row(contender.Name, $"{median}", $"{Errors.Median(gains)}", $"{Errors.Combine(gains, Enumerable.Min)}");
        }
    }
}
