namespace SteinPi.Paper;

/// <summary>Sets some contenders against a baseline on each posterior.</summary>
internal sealed class ErrorStudy(Contender baseline, params Contender[] contenders)
{
    public static ErrorStudy Weights { get; } = new(Contender.Raw, Contender.Default, Contender.Calibrated);

    public static ErrorStudy EqualTime { get; } = new(Contender.RawAtEqualTime(SampleMethod.Calibrated), Contender.Calibrated);

    public static ErrorStudy EqualTimeOfDefault { get; } = new(Contender.RawAtEqualTime(SampleMethod.Weights), Contender.Default);

    /// <summary>The optimal weights under the defaults, and with each choice among them made another way.</summary>
    public static ErrorStudy Choices { get; } = new(
        Contender.Raw,
        Contender.Optimal("default", (options, _) => options),
        Contender.Optimal("chains on P", (options, _) => options with { Invariant = Invariant.P }),
        Contender.Optimal("chains on Π₁", (options, _) => options with { Invariant = Invariant.Power }),
        Contender.Optimal("no rejected proposals", (options, _) => options with { KeepRejected = false }),
        Contender.Optimal("acceptance 0.35", (options, _) => options with { TargetAcceptance = 0.35 }),
        Contender.Optimal("acceptance 0.8", (options, _) => options with { TargetAcceptance = 0.8 }),
        Contender.Optimal("warm-up of 100", (options, _) => options with { Warmup = 100 }),
        Contender.Optimal("KGM3", (options, _) => options with { Kernel = SteinKernel.Kgm(3) }),
        WithLengthScale(0.5),
        WithLengthScale(2),
        Contender.Optimal("Hessian geometry", (options, target) => options with { Geometry = Geometry.Hessian(target) }));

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

    private static Contender WithLengthScale(double factor) => Contender.Optimal(
        $"length scale {factor}·√(2d)",
        (options, target) => options with { Geometry = Geometry.Whitened(factor * Math.Sqrt(2 * target.Dimension)) });
}
