namespace SteinPi.Paper;

/// <summary>A target of low dimension on a box of cells, where P, Π and Π₁ can be normalised by summing.</summary>
internal sealed class Grid
{
    private readonly Draws _middles;

    public Grid(Target target, params Interval[] axes)
    {
        (Target, Axes) = (target, axes);
        _middles = target.Evaluate([.. Enumerable.Range(0, axes.Aggregate(1, (cells, axis) => cells * axis.Cells)).SelectMany(Middle)]);
        Geometry = Stein.FitGeometry(_middles, new() { Geometry = SteinPi.Geometry.Hessian(target), Threads = 1 });
    }

    public Target Target { get; }

    public IReadOnlyList<Interval> Axes { get; }

    /// <summary>The geometry of the paper's text: the mode, and the curvature there.</summary>
    public FittedGeometry Geometry { get; }

    /// <summary>Cells are numbered with the first axis running fastest.</summary>
    public double[] Middle(int cell) => [.. Axes.Select((interval, axis) => interval.Middle(Place(cell, axis)))];

    /// <summary>Of each cell, under the method's distribution.</summary>
    public double[] Probabilities(Method method)
    {
        int d = Axes.Count;
        double[] gradient = new double[d];
        double[] masses = [.. _middles.LogDensities.ToArray().Select((logDensity, cell) => method.Invariant switch
        {
            Invariant.P => Math.Exp(logDensity),
            Invariant.Power => Math.Exp(logDensity * d / (d + 1)),
            _ => Math.Exp(logDensity) * Math.Sqrt(Stein.Diagonal(Target, Middle(cell), gradient, method.Kernel, Geometry)),
        })];
        double total = masses.Sum();
        return [.. masses.Select(mass => mass / total)];
    }

    /// <summary>The density of one coordinate under the method's distribution.</summary>
    public Curve Marginal(Method method, int axis)
    {
        ILookup<int, double> slices = Probabilities(method).Index().ToLookup(cell => Place(cell.Index, axis), cell => cell.Item);
        Interval cells = Axes[axis];
        IEnumerable<Average> densities = slices.Select(slice => new Average(slice.Sum() / cells.Width));
        return new(method.Distribution, Pen.ForDensity(method), [.. cells.Middles.Zip(densities)]);
    }

    public override string ToString() => string.Join(" by ", Axes);

    private int Place(int cell, int axis) => Axes.Take(axis).Aggregate(cell, (rest, faster) => rest / faster.Cells) % Axes[axis].Cells;
}
