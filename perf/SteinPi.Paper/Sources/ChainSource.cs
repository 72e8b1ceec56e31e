namespace SteinPi.Paper;

/// <summary>The published protocol: a long chain of adaptive MALA for each distribution, whose windows are the replicates.</summary>
internal sealed class ChainSource(Target target, FittedGeometry geometry, int steps, string seed) : Source(geometry, seed)
{
    private readonly Dictionary<string, Draws> _chains = [];

    public static Subject For(Problem problem, int steps, int seed) => new(
        problem.Name,
        $"in {Path.GetFullPath(problem.Root)}; chains of {steps}; seed {seed}",
        () => new ChainSource(problem.Target, problem.Geometry, steps, $"{problem.Name} {seed}"));

    public override Draws Take(Method method, int n, int replicate)
    {
        int first = (int)(new Random(SeedFor($"window {replicate}")).NextDouble() * (steps - n + 1));
        return ChainOf(method).Slice(first, n);
    }

    private Draws ChainOf(Method method)
    {
        if (!_chains.TryGetValue(method.Distribution, out Draws? chain))
        {
            _chains[method.Distribution] = chain = Stein.RunChains(target, SampleOptions.Published(Geometry) with
            {
                Kernel = method.Kernel,
                Invariant = method.Invariant,
                Draws = steps,
                Seed = SeedFor(method.Distribution),
                Threads = 1,
            });
        }

        return chain;
    }
}
