namespace SteinPi.Paper;

/// <summary>Π in one dimension, and what independent draws from it gain.</summary>
internal sealed class MixtureExperiment : IExperiment
{
    private static readonly Method[] s_methods =
        [.. new[] { SteinKernel.Langevin(), SteinKernel.Kgm(1), SteinKernel.Kgm(3) }.Select(Method.Spis)];

    private readonly Grid _grid = new(new GaussianMixture(), new Interval(-8, 8, 1600));
    private readonly Contest _contest;

    public MixtureExperiment(Settings settings) => _contest = new(
        GridSource.For("mixture", _grid, settings.Seed), s_methods, [1, 2, 3, 5, 10, 20, 30, 50, 100], 10 * settings.Replicates);

    public IEnumerable<Unit> Units => _contest.Units;

    public Section Report(Results results)
    {
        var densities = new Panel("P and Π", [.. s_methods.Prepend(Method.Plain).Select(method => _grid.Marginal(method, 0))]);
        bool widen = densities.Curves.Where(curve => curve.Label != s_methods[0].Distribution).AreEverWider();
        return new("A mixture in one dimension", $"P is {GaussianMixture.Formula}. Draws are independent, from a grid of {_grid}.")
        {
            Findings = [_contest.Finding(results), densities.Spreads()],
            Checks = [.. _contest.Checks(results), new("P, Π (KGM1) and Π (KGM3) are ever wider", widen)],
            Exhibits = [new Gallery("mixture-densities", "x", "density", densities), _contest.Plot("mixture-ksd", results)],
        };
    }
}
