namespace SteinPi.Paper;

/// <summary>Π in two dimensions under all three kernels, and what independent draws from it gain.</summary>
internal sealed class RegressionExperiment : IExperiment
{
    private static readonly Method[] s_methods =
        [.. new[] { SteinKernel.Langevin(), SteinKernel.Kgm(3), BilinearRegression.RiemannKernel }.Select(Method.Spis)];

    private readonly BilinearRegression _target = new();
    private readonly Grid _grid;
    private readonly Contest _contest;

    public RegressionExperiment(Settings settings)
    {
        _grid = new(_target, new(-2, 2, 400), new(-5, 5, 250));
        Subject draws = GridSource.For("regression", _grid, settings.Seed);
        _contest = new(draws, s_methods, Settings.SizesUpTo(settings.IllustrationSize), settings.Replicates);
    }

    public IEnumerable<Unit> Units => _contest.Units;

    public Section Report(Results results)
    {
        var shown = new Grid(_target, new(-1.25, 1.25, 100), new(-4.5, 4.5, 100));
        var maps = new DensityMaps("regression-densities", shown, s_methods.Prepend(Method.Plain));
        return new(
            "A regression in two dimensions",
            $"yᵢ = x₁(1 + tᵢx₂) + εᵢ with ten observations simulated at x = 0. Draws are independent, from a grid of {_grid}.")
        {
            Findings = [_contest.Finding(results)],
            Checks = _contest.Checks(results),
            Exhibits = [maps, _contest.Plot("regression-ksd", results)],
        };
    }
}
