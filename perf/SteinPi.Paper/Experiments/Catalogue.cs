namespace SteinPi.Paper;

/// <summary>The experiments by name, in the order of the page.</summary>
internal static class Catalogue
{
    private static readonly Entry[] s_entries =
    [
        new("table1", OnPosteriorDb: suite => new Table1Experiment(suite)),
        new("mixture", Alone: settings => new MixtureExperiment(settings)),
        new("regression", Alone: settings => new RegressionExperiment(settings)),
        new("dimension", Alone: _ => new DimensionExperiment()),
        new("garch", OnPosteriorDb: suite => new GarchExperiment(suite.Database.Load("garch-garch11"), suite.Settings)),
        new("skew-normal", Alone: settings => new SkewNormalExperiment(settings)),
        new("ksd", OnPosteriorDb: suite => new KsdExperiment(suite)),
        new("thinning", OnPosteriorDb: suite => new ThinningExperiment(suite)),
        new("wasserstein", OnPosteriorDb: suite => new WassersteinExperiment(suite)),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. s_entries.Select(entry => entry.Name)];

    public static bool NeedsPosteriorDb(string name) => s_entries.Any(entry => entry.Name == name && entry.Alone is null);

    /// <summary>The named experiments, less those that need PosteriorDB if there is none.</summary>
    public static IEnumerable<IExperiment> Create(IReadOnlyList<string> names, Settings settings, PosteriorDb? database)
    {
        Suite? suite = database is null ? null : new(database, settings);
        return s_entries.Where(entry => names.Contains(entry.Name))
            .Select(entry => entry.Alone?.Invoke(settings) ?? (suite is null ? null : entry.OnPosteriorDb!(suite)))
            .OfType<IExperiment>();
    }

    private sealed record Entry(string Name, Func<Settings, IExperiment>? Alone = null, Func<Suite, IExperiment>? OnPosteriorDb = null);
}
