using SteinPi.AutoDiff;

namespace SteinPi.Paper;

/// <summary>How Π approaches a standard Gaussian P as the dimension grows.</summary>
internal sealed class DimensionExperiment : IExperiment
{
    private static readonly Interval s_first = new(-6, 6, 160);
    private static readonly Interval s_radius = new(0, 8, 60);
    private static readonly (int D, double[]? Dashes)[] s_dimensions = [(1, null), (2, Pen.Dashed), (10, Pen.Dotted)];

    public IEnumerable<Unit> Units => [];

    public Section Report(Results results)
    {
        Curve p = new Grid(Gaussian(1), s_first).Marginal(Method.Plain, 0);
        Panel[] panels = [.. Suite.Kernels.Select(kernel =>
            new Panel($"{kernel}", [.. s_dimensions.Select(each => Marginal(kernel, each.D, each.Dashes)), p]))];
        return new("The effect of dimension", "The first marginal of Π when P is a standard Gaussian in d dimensions, by quadrature.")
        {
            Findings = [.. panels.Select(panel => panel.Spreads())],
            Checks = [new("Π narrows towards P as d grows", panels.All(panel => panel.Curves.Reverse().AreEverWider()))],
            Exhibits = [new Gallery("dimension", "x1", "density", panels)],
        };
    }

    private static Model Gaussian(int d) => Model.Create(p => Densities.Normal(p.Vector("x", d), 0, 1));

    /// <summary>Π is spherically symmetric, so the other d − 1 coordinates count only through their radius.</summary>
    private static Curve Marginal(SteinKernel kernel, int d, double[]? dashes)
    {
        Model target = Gaussian(d);
        double[] gradient = new double[d];
        FittedGeometry geometry = Curvature.At(target, new double[d]);
        double[] masses = [.. s_first.Middles.Select(Slice)];
        double total = masses.Sum() * s_first.Width;
        Pen pen = Pen.ForDensity(Method.Spis(kernel)) with { Dashes = dashes };
        return new($"Π ({kernel}), d = {d}", pen, [.. s_first.Middles.Zip(masses, (x, mass) => (x, new Average(mass / total)))]);

        double Slice(double x) => d == 1 ? Pi([x]) : s_radius.Middles.Sum(r => Math.Pow(r, d - 2) * Pi([x, r, .. new double[d - 2]]));

        double Pi(double[] point) =>
            Math.Exp(target.LogDensity(point, gradient)) * Math.Sqrt(Stein.Diagonal(target, point, gradient, kernel, geometry));
    }
}
