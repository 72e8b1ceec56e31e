using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Benchmarks;

/// <summary>Seeded inputs made by arithmetic alone, so that they are the same bits whatever the system's maths library.</summary>
internal static class Inputs
{
    /// <summary>Independent draws that are very nearly standard normal, with that distribution's scores.</summary>
    public static Draws NormalDraws(int n, int d)
    {
        double[] points = Normals(n * d, seed: 1);
        return new(points, Array.ConvertAll(points, x => -x), d);
    }

    public static Target NormalTarget(int d) => Target.Create(d, (point, score) =>
    {
        double logDensity = 0;
        for (int k = 0; k < point.Length; k++)
        {
            score[k] = -point[k];
            logDensity -= 0.5 * point[k] * point[k];
        }

        return logDensity;
    });

    /// <summary>A service's request: a logistic regression on 100 rows, d = 4, with 2 × (200 + 125) steps.</summary>
    public static (Target Model, SampleOptions Options) SmallInference(int threads) =>
        (Logistic(rows: 100, 4), new() { Threads = threads, Chains = 2, Warmup = 200, Draws = 125 });

    public static Model Logistic(int rows, int columns)
    {
        var x = new DataMatrix(Normals(rows * columns, seed: 2), rows, columns);
        int[] y = [.. Normals(rows, seed: 3).Select((noise, row) => x[row, 0] + noise > 0 ? 1 : 0)];
        return Model.Create(p =>
        {
            RealVector beta = p.Vector("beta", columns);
            return Normal(beta, 0, 2.5) + BernoulliLogit(y, x * beta);
        });
    }

    /// <summary>Each is the centred sum of twelve uniform numbers.</summary>
    public static double[] Normals(int count, int seed)
    {
        var random = new Random(seed);
        double[] normals = new double[count];
        foreach (ref double normal in normals.AsSpan())
        {
            normal = -6;
            for (int term = 0; term < 12; term++)
            {
                normal += random.NextDouble();
            }
        }

        return normals;
    }
}
