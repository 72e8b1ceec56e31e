using MathNet.Numerics.Distributions;

namespace SteinPi.Paper;

/// <summary>Independent draws: a cell of a grid by its probability, and a point uniformly within it.</summary>
internal sealed class GridSource(Grid grid, string seed) : Source(grid.Geometry, seed)
{
    private readonly Dictionary<string, double[]> _cumulative = [];

    public static Subject For(string name, Grid grid, int seed) =>
        new(name, $"{grid}; seed {seed}", () => new GridSource(grid, $"{name} {seed}"));

    public override Draws Take(Method method, int n, int replicate)
    {
        if (!_cumulative.TryGetValue(method.Distribution, out double[]? cumulative))
        {
            double sum = 0;
            _cumulative[method.Distribution] = cumulative = [.. grid.Probabilities(method).Select(probability => sum += probability)];
        }

        var random = new Random(SeedFor($"{method.Distribution} {replicate}"));
        IEnumerable<int> cells = Categorical.SamplesWithCumulativeDistribution(random, cumulative).Take(n);
        return grid.Target.Evaluate(
            [.. cells.SelectMany(cell => grid.Middle(cell).Zip(grid.Axes, (x, axis) => x + (random.NextDouble() - 0.5) * axis.Width))]);
    }
}
