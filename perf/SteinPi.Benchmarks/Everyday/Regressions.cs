using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;
using static SteinPi.Benchmarks.Example;

namespace SteinPi.Benchmarks;

/// <summary>Regressions, in operations on vectors.</summary>
internal static class Regressions
{
    /// <summary>Weekly counts with a trend, a season, a price and promotions. A longer series starts with the shorter one.</summary>
    public static Example SeasonalCounts(long seed, int weeks = 104)
    {
        var random = new Variates(seed);
        double[] truth = [3, 0.3, 0.4, -0.2, -0.5, 0.6];
        (double[] X, int Y)[] rows = Make(weeks, t =>
        {
            double[] row = [1, t / 104.0, double.SinPi(t / 26.0), double.CosPi(t / 26.0), random.Normal(0, 0.3), random.Bernoulli(0.2)];
            return (row, random.NegativeBinomial(Math.Exp(row.Zip(truth, (a, b) => a * b).Sum()), 8));
        });
        (double[][] x, int[] y) = ([.. rows.Select(row => row.X)], [.. rows.Select(row => row.Y)]);
        var design = new DataMatrix(x);
        return new("seasonal_counts", false, new { N = weeks, K = 6, x, y }, Model.Create(p =>
        {
            RealVector beta = p.Vector("beta", 6);
            Real phi = p.Real("phi", lower: 0);
            return Normal(beta, 0, 2) + LogNormal(phi, 2, 1) + NegativeBinomial(y, Exp(design * beta), phi);
        }));
    }

    public static Example Logistic(long seed)
    {
        var random = new Variates(seed);
        double[][] x = Make(200, _ => Make(10, _ => random.Normal(0, 1)));
        int[] y = Make(200, i => random.BernoulliLogit(x[i].Select((value, j) => value * 0.15 * (j - 4)).Sum()));
        var design = new DataMatrix(x);
        return new("logistic", false, new { N = 200, K = 10, x, y }, Model.Create(p =>
        {
            RealVector beta = p.Vector("beta", 10);
            return Normal(beta, 0, 2) + BernoulliLogit(y, design * beta);
        }));
    }

    /// <summary>An intercept for each of 30 groups, not centred.</summary>
    public static Example Groups(long seed)
    {
        var random = new Variates(seed);
        double[] effects = Make(30, _ => random.Normal(1, 0.4)), x = Make(240, _ => random.Normal(0, 1));
        int[] group = Make(240, i => i * i % 97 % 30);
        double[] y = Make(240, i => random.Normal(effects[group[i]] + (0.5 * x[i]), 0.8));
        return new("groups", false, new { N = 240, J = 30, g = Make(240, i => group[i] + 1), x, y }, Model.Create(p =>
        {
            Real mu = p.Real("mu"), slope = p.Real("slope"), tau = p.Real("tau", lower: 0), sigma = p.Real("sigma", lower: 0);
            RealVector z = p.Vector("z", 30);
            return Normal(mu, 0, 5) + Normal(slope, 0, 5) + Normal(tau, 0, 1) + Normal(sigma, 0, 2) + Normal(z, 0, 1)
                + Normal(y, (mu + (tau * z))[group] + (slope * x), sigma);
        }));
    }

    /// <summary>A sparse regression under a horseshoe prior with t(3) tails.</summary>
    public static Example Horseshoe(long seed)
    {
        var random = new Variates(seed);
        double[][] x = Make(60, _ => Make(15, _ => random.Normal(0, 1)));
        double[] y = Make(60, i => random.Normal((1.5 * x[i][0]) - x[i][1] + (0.5 * x[i][2]), 1));
        var design = new DataMatrix(x);
        return new("horseshoe", false, new { N = 60, K = 15, x, y }, Model.Create(p =>
        {
            Real tau = p.Real("tau", lower: 0), sigma = p.Real("sigma", lower: 0);
            RealVector lambda = p.Vector("lambda", 15, lower: 0), z = p.Vector("z", 15);
            return Normal(tau, 0, 0.3) + LogNormal(sigma, 0, 1) + StudentT(lambda, 3, 0, 1) + Normal(z, 0, 1)
                + Normal(y, design * (tau * lambda * z), sigma);
        }));
    }
}
