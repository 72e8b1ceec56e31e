namespace SteinPi.Paper;

/// <summary>How the order of the KGM kernel spreads Π, on PosteriorDB's GARCH(1, 1) posterior.</summary>
internal sealed class GarchExperiment(Problem problem, Settings settings) : IExperiment
{
    private static readonly Method[] s_methods =
        [Method.Plain, .. Enumerable.Range(2, 3).Select(order => Method.Spis(SteinKernel.Kgm(order)))];

    private static readonly Interval[] s_bins = [new(4.4, 5.7, 80), new(-2.5, 2, 80), new(-2.5, 5.5, 80), new(-12, 16, 112)];

    private readonly Subject _chains = ChainSource.For(problem, settings.MarginalSteps, settings.Seed);

    public IEnumerable<Unit> Units => s_methods.SelectMany(method => s_bins.Select((_, axis) => UnitOf(method, axis)));

    public Section Report(Results results)
    {
        Panel[] panels = [.. problem.Target.UnconstrainedNames.Select((name, axis) => new Panel(
            name, [.. s_methods.Select(method => results.Curve(method.Distribution, Pen.ForDensity(method), UnitOf(method, axis)))]))];
        return new(
            "GARCH marginals",
            $"Histograms of {settings.MarginalSteps:N0} MALA steps on P, and on Π for KGM2 to KGM4, in unconstrained coordinates.")
        {
            Findings = [.. panels.Select(panel => panel.Spreads())],
            Checks = [new("Each order widens the marginal of beta1, the skewed one", panels[^1].Curves.AreEverWider())],
            Exhibits = [new Gallery("garch", "value", "density", panels)],
        };
    }

    private Unit UnitOf(Method method, int axis) => Unit.Marginal(_chains, method, settings.MarginalSteps, axis, s_bins[axis]);
}
