using MathNet.Numerics;
using SteinPi.AutoDiff;

namespace SteinPi.Tests;

/// <summary>Checks of a model's derivatives against finite differences.</summary>
internal static class Derivatives
{
    public static double[] Uniform(int length, int seed, double lower = -1, double upper = 1)
    {
        var random = new Random(seed);
        return Generate.Map(new double[length], _ => lower + ((upper - lower) * random.NextDouble()));
    }

    public static double Value(Func<Real> expression) => Evaluate(Model.Create(p => (0 * p.Real("unused")) + expression()), [0])[0];

    /// <summary>log p, then its gradient.</summary>
    public static double[] Evaluate(Target target, double[] x)
    {
        double[] results = new double[1 + x.Length];
        results[0] = target.LogDensity(x, results.AsSpan(1));
        return results;
    }

    public static double[] Product(Target target, double[] x, double[] direction)
    {
        double[] product = new double[x.Length];
        Assert.True(target.TryHessianVectorProduct(x, direction, product));
        return product;
    }

    public static void Check(Model model, double[] x, string what = "model")
    {
        double[] direction = Uniform(x.Length, seed: 7), results = Evaluate(model, x), product = Product(model, x, direction);
        for (int i = 0; i < x.Length; i++)
        {
            double slope = Difference(h => Evaluate(model, [.. x.Select((value, j) => j == i ? value + h : value)])[0]);
            double change = Difference(h => Evaluate(model, [.. x.Zip(direction, (value, v) => value + (h * v))])[1 + i]);
            Close.Absolute(slope, results[1 + i], 1e-7 * (1 + Math.Abs(slope)), $"{what}: gradient {i}");
            Close.Absolute(change, product[i], 1e-7 * (1 + Math.Abs(change)), $"{what}: Hessian-vector product {i}");
        }
    }

    /// <summary>Two ways of writing one model agree in value, gradient and Hessian-vector product.</summary>
    public static void Same(Func<Parameters, Real> expected, Func<Parameters, Real> actual, int seed = 1, double tolerance = 1e-11)
    {
        Model first = Model.Create(expected), second = Model.Create(actual);
        double[] x = Uniform(first.Dimension, seed), direction = Uniform(x.Length, seed + 1);
        Close.Vectors(Evaluate(first, x), Evaluate(second, x), tolerance, "value and gradient");
        Close.Vectors(Product(first, x, direction), Product(second, x, direction), tolerance, "Hessian-vector product");
    }

    private static double Difference(Func<double, double> f)
    {
        const double H = 2e-4;
        return ((8 * (f(H) - f(-H))) - (f(2 * H) - f(-2 * H))) / (12 * H);
    }
}
