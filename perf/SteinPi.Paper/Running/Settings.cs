namespace SteinPi.Paper;

/// <summary>The sizes of a reproduction. The defaults are the paper's, but for the Wasserstein curves.</summary>
internal sealed record Settings
{
    /// <summary>The gap at which weighing stops. A KSD is then within this share of its optimum.</summary>
    public const double Tolerance = 1e-3;

    /// <summary>The n of Table 1, where the curves end.</summary>
    public const int TableSize = 3000;

    public static Settings Full => new() { WassersteinSize = TableSize, WassersteinReplicates = 10, GoldDraws = 10_000 };

    public static Settings Quick => new()
    {
        Posteriors = ["gp_pois_regr-gp_regr", "garch-garch11", "mesquite-logmesquite"],
        Replicates = 3,
        ChainSteps = 20_000,
        MarginalSteps = 50_000,
        IllustrationSize = 300,
        WassersteinSize = 300,
        WassersteinReplicates = 2,
    };

    public IReadOnlyList<string> Posteriors { get; init; } = PosteriorDb.Names;

    public int Seed { get; init; } = 1;

    /// <summary>Of each KSD. The mixture has ten times as many.</summary>
    public int Replicates { get; init; } = 10;

    /// <summary>The length of a chain whose windows are the replicates.</summary>
    public int ChainSteps { get; init; } = 100_000;

    /// <summary>The length of a chain behind a marginal density.</summary>
    public int MarginalSteps { get; init; } = 1_000_000;

    /// <summary>The largest n for the targets in two dimensions.</summary>
    public int IllustrationSize { get; init; } = 1000;

    /// <summary>The largest n of the Wasserstein curves.</summary>
    public int WassersteinSize { get; init; } = 1000;

    public int WassersteinReplicates { get; init; } = 5;

    /// <summary>The most gold-standard draws to measure Wasserstein distances from.</summary>
    public int GoldDraws { get; init; } = 1000;

    /// <summary>The values of n along a curve.</summary>
    public static int[] SizesUpTo(int largest) => [.. new[] { 10, 30, 100, 300, 1000, TableSize }.Where(n => n < largest), largest];
}
