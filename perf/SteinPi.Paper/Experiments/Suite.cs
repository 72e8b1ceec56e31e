namespace SteinPi.Paper;

/// <summary>What the experiments across PosteriorDB share: the posteriors, their chains and the methods.</summary>
internal sealed class Suite(PosteriorDb database, Settings settings)
{
    private readonly Dictionary<Problem, Subject> _chains = [];

    public static IReadOnlyList<SteinKernel> Kernels { get; } = [SteinKernel.Langevin(), SteinKernel.Kgm(3)];

    /// <summary>The columns of Table 1.</summary>
    public static IReadOnlyList<Method> Methods { get; } =
        [.. Kernels.SelectMany(kernel => new[] { Method.Raw(kernel), Method.Sis(kernel), Method.Spis(kernel) })];

    public PosteriorDb Database => database;

    public Settings Settings => settings;

    public IReadOnlyList<Problem> Problems => field ??= [.. settings.Posteriors.Select(database.Load)];

    public Subject ChainsOf(Problem problem) => _chains.TryGetValue(problem, out Subject? subject)
        ? subject
        : _chains[problem] = ChainSource.For(problem, settings.ChainSteps, settings.Seed);

    public Unit Discrepancies(Problem problem, int n) => Unit.Discrepancies(ChainsOf(problem), Methods, n, settings.Replicates);

    /// <summary>A panel for each posterior, on logarithmic axes.</summary>
    public Gallery Plot(string name, string across, string up, Func<Problem, IEnumerable<Curve>> curves) =>
        new(name, across, up, [.. Problems.Select(problem => new Panel(Caption(problem), [.. curves(problem)]))]) { IsLogarithmic = true };

    /// <summary>On how many of the posteriors something holds, in words.</summary>
    public string Tally(Func<Problem, bool> holds) => $"{Problems.Count(holds)} of {Problems.Count}";

    private static string Caption(Problem problem) => $"{problem.Name} ({problem.Target.Dimension})";
}
