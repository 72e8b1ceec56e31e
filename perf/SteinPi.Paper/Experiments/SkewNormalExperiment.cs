namespace SteinPi.Paper;

/// <summary>Π against Π₁ ∝ p^(d/(d+1)), the best choice for the 1-Wasserstein distance, on a skewed target.</summary>
internal sealed class SkewNormalExperiment : IExperiment
{
    private static readonly SteinKernel s_kernel = SteinKernel.Kgm(3);
    private static readonly Method[] s_methods = [Method.Plain, new(s_kernel, Invariant.Power), Method.Spis(s_kernel)];

    private readonly Grid _grid = new(new SkewNormal(), new(-1.5, 5.5, 100), new(-5.5, 2, 100));
    private readonly Subject _chains;
    private readonly Contest _contest;
    private readonly int _steps;

    public SkewNormalExperiment(Settings settings)
    {
        _steps = settings.MarginalSteps;
        _chains = new(
            "skew-normal",
            $"chains of {_steps}; seed {settings.Seed}",
            () => new ChainSource(_grid.Target, _grid.Geometry, _steps, $"skew-normal {settings.Seed}"));
        _contest = new(_chains, s_methods[1..], Settings.SizesUpTo(settings.IllustrationSize), settings.Replicates);
    }

    public IEnumerable<Unit> Units =>
        _contest.Units.Concat(s_methods.SelectMany(method => _grid.Axes.Select((_, axis) => UnitOf(method, axis))));

    public Section Report(Results results)
    {
        Panel[] panels = [PanelOf(0), PanelOf(1)];
        double worst = s_methods.Max(method => Math.Max(Variation(method, 0), Variation(method, 1)));
        return new(
            "A skew-normal target",
            $"p = {SkewNormal.Formula}, under KGM3. Marginals are histograms of {_steps:N0} MALA steps, and replicates are windows.")
        {
            Findings = [_contest.Finding(results), .. panels.Select(panel => panel.Spreads())],
            Checks =
            [
                .. _contest.Checks(results),
                new($"The chains' marginals are within 0.05 of quadrature in total variation (the worst is {worst:G2})", worst <= 0.05),
            ],
            Exhibits =
            [
                new DensityMaps("skew-normal-densities", _grid, s_methods),
                new Gallery("skew-normal-marginals", "value", "density", panels),
                _contest.Plot("skew-normal-ksd", results),
            ],
        };

        Curve Histogram(Method method, int axis) => results.Curve(method.Distribution, Pen.ForDensity(method), UnitOf(method, axis));

        Panel PanelOf(int axis) => new($"x{axis + 1}", [.. s_methods.Select(method => Histogram(method, axis))]);

        double Variation(Method method, int axis) => _grid.Axes[axis].Width / 2 *
            Histogram(method, axis).Points.Zip(_grid.Marginal(method, axis).Points, (a, b) => Math.Abs(a.Y.Mean - b.Y.Mean)).Sum();
    }

    private Unit UnitOf(Method method, int axis) => Unit.Marginal(_chains, method, _steps, axis, _grid.Axes[axis]);
}
