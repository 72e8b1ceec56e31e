using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;
using static SteinPi.Benchmarks.Example;

namespace SteinPi.Benchmarks;

/// <summary>Filters, smoothers and series with latent states.</summary>
internal static class Series
{
    public static Example Kalman(long seed, int steps = 104)
    {
        var random = new Variates(seed);
        double truth = 0;
        double[] y = Make(steps, _ => random.Normal(truth += random.Normal(0.05, 0.3), 0.5));
        return new("kalman", true, new { N = steps, y }, Model.Create(p =>
        {
            Real drift = p.Real("drift"), q = p.Real("q", lower: 0), r = p.Real("r", lower: 0);
            Real lp = Normal(drift, 0, 1) + LogNormal(q, -1, 1) + LogNormal(r, -1, 1), level = 0, variance = 4;
            foreach (double observed in y)
            {
                level += drift;
                variance += q * q;
                Real total = variance + (r * r), gain = variance / total;
                lp += Normal(observed, level, Sqrt(total));
                level += gain * (observed - level);
                variance *= 1 - gain;
            }

            return lp;
        }));
    }

    public static Example Holt(long seed)
    {
        var random = new Variates(seed);
        (double trueLevel, double trueTrend) = (10, 0.1);
        double[] y = Make(200, _ =>
        {
            double forecast = trueLevel + trueTrend, error = random.Normal(0, 1);
            (trueLevel, trueTrend) = (forecast + (0.4 * error), trueTrend + (0.08 * error));
            return forecast + error;
        });
        return new("holt", true, new { N = y.Length, y }, Model.Create(p =>
        {
            Real alpha = p.Real("alpha", 0, 1), beta = p.Real("beta", 0, 1), sigma = p.Real("sigma", lower: 0);
            Real level = p.Real("level0"), trend = p.Real("trend0");
            Real lp = Beta(alpha, 2, 2) + Beta(beta, 2, 4) + LogNormal(sigma, 0, 1) + Normal(level, 10, 5) + Normal(trend, 0, 1);
            foreach (double observed in y)
            {
                Real forecast = level + trend;
                lp += Normal(observed, forecast, sigma);
                level = forecast + (alpha * (observed - forecast));
                trend += alpha * beta * (observed - forecast);
            }

            return lp;
        }));
    }

    public static Example Garch(long seed)
    {
        var random = new Variates(seed);
        (double trueVariance, double last) = (1, 0);
        double[] y =
            Make(300, _ => last = random.StudentT(6, 0, Math.Sqrt(trueVariance = 0.2 + (0.15 * last * last) + (0.6 * trueVariance))));
        return new("garch_t", true, new { N = y.Length, y }, Model.Create(p =>
        {
            Real omega = p.Real("omega", lower: 0), a = p.Real("a", 0, 1), b = p.Real("b", 0, 1), nu = p.Real("nu", lower: 2);
            Real lp = LogNormal(omega, -1.5, 0.7) + Beta(a, 2, 8) + Beta(b, 6, 4) + Gamma(nu, 4, 0.5), variance = 1;
            for (int t = 1; t < y.Length; t++)
            {
                variance = omega + (a * y[t - 1] * y[t - 1]) + (b * variance);
                lp += StudentT(y[t], nu, 0, Sqrt(variance));
            }

            return lp;
        }));
    }

    public static Example RandomWalk(long seed)
    {
        var random = new Variates(seed);
        double truth = 2;
        int[] y = Make(80, _ => random.PoissonLog(truth += random.Normal(0, 0.15)));
        return new("random_walk", false, new { N = y.Length, y }, Model.Create(p =>
        {
            Real sigma = p.Real("sigma", lower: 0);
            RealVector x = p.Vector("x", y.Length);
            return Normal(sigma, 0, 0.5) + Normal(x[0], 2, 1) + Normal(x[1..], x[..^1], sigma) + PoissonLog(y, x);
        }));
    }

    public static Example Volatility(long seed)
    {
        var random = new Variates(seed);
        double truth = 0;
        double[] y = Make(100, _ => random.Normal(0, Math.Exp((-1 + (truth = random.Normal(0.9 * truth, 0.4))) / 2)));
        return new("volatility", true, new { N = y.Length, y }, Model.Create(p =>
        {
            Real mu = p.Real("mu"), phi = p.Real("phi", 0, 1), sigma = p.Real("sigma", lower: 0);
            RealVector z = p.Vector("z", y.Length);
            Real lp = Normal(mu, 0, 2) + Beta(phi, 10, 2) + LogNormal(sigma, -1, 0.5) + Normal(z, 0, 1), h = 0;
            for (int t = 0; t < y.Length; t++)
            {
                h = (phi * h) + (sigma * z[t]);
                lp += Normal(y[t], 0, Exp((mu + h) / 2));
            }

            return lp;
        }));
    }
}
