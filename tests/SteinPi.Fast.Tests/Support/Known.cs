using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace SteinPi.Tests;

/// <summary>Seeded draws whose exact summaries are known.</summary>
internal static class Known
{
    public const double Shape = 4;

    public static double LogGammaMean { get; } = SpecialFunctions.DiGamma(Shape);

    /// <summary>The root of the trigamma function at 4.</summary>
    public static double LogGammaDeviation { get; } = Math.Sqrt(Math.PI * Math.PI / 6 - 1 - 1.0 / 4 - 1.0 / 9);

    public static double LogGammaQuantile(double probability) => Math.Log(Gamma.InvCDF(Shape, 1, probability));

    /// <summary>Independent log-gamma coordinates, each along an autoregressive chain with the given correlation.</summary>
    public static Draws LogGamma(int n, int d, int seed, double correlation = 0)
    {
        var random = new Random(seed);
        double[] points = new double[n * d];
        for (int i = 0; i < points.Length; i++)
        {
            // Thinning a gamma variate by a beta one, and topping it up, leaves it gamma.
            double kept = i < d || correlation == 0
                ? 0
                : Math.Exp(points[i - d]) * Beta.Sample(random, correlation * Shape, (1 - correlation) * Shape);
            points[i] = Math.Log(kept + Gamma.Sample(random, i < d ? Shape : (1 - correlation) * Shape, 1));
        }

        return new(points, Array.ConvertAll(points, x => Shape - Math.Exp(x)), d);
    }

    /// <summary>One coordinate as given, beside standard normal ones.</summary>
    public static Draws BesideNormals(int n, int normals, int seed, Func<Random, double> draw, Func<double, double> score)
    {
        int d = normals + 1;
        var random = new Random(seed);
        double[] points = [.. Enumerable.Range(0, n * d).Select(i => i % d == 0 ? draw(random) : Normal.Sample(random, 0, 1))];
        return new(points, points.Select((x, i) => i % d == 0 ? score(x) : -x).ToArray(), d);
    }

    /// <summary>log p and its slope for 0.2·N(−2, 1) + 0.8·N(2, 1).</summary>
    public static (double LogDensity, double Score) TwoModes(double x)
    {
        (double light, double heavy) = (0.2 * Normal.PDF(-2, 1, x), 0.8 * Normal.PDF(2, 1, x));
        return (Math.Log(light + heavy), (light * (-2 - x) + heavy * (2 - x)) / (light + heavy));
    }

    public static Target BesideNormals(int normals, Func<double, (double LogDensity, double Score)> first) =>
        Target.Create(normals + 1, (x, score) =>
        {
            (double logDensity, score[0]) = first(x[0]);
            return logDensity + Requests.StandardNormal(x[1..], score[1..]);
        });

    public static Draws WithoutScores(this Draws draws) => new(draws.Points, default, draws.Dimension);

    public static double[] Column(this Draws draws, int k) => [.. Enumerable.Range(0, draws.Count).Select(row => draws.View.Point(row)[k])];

    public static Estimate[] Figures(this Summary summary) =>
        [.. summary.Quantities.SelectMany(row => (Estimate[])[row.Mean, row.StandardDeviation, .. row.Quantiles])];
}
