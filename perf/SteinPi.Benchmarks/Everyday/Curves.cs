using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;
using static SteinPi.Benchmarks.Example;

namespace SteinPi.Benchmarks;

/// <summary>Nonlinear curves, and a mixture.</summary>
internal static class Curves
{
    /// <summary>Two channels, whose spending carries over from week to week and saturates.</summary>
    public static Example Marketing(long seed)
    {
        var random = new Variates(seed);
        double[][] spend = Make(104, _ => Make(2, _ => random.Gamma(1, 1)));
        double[] stocks = [0, 0];
        double[] y = Make(104, t =>
            random.Normal(3 + Make(2, c => (2 + c) * (stocks[c] = spend[t][c] + (0.4 * stocks[c])) / (1.5 + stocks[c])).Sum(), 0.2));
        return new("marketing", true, new { N = y.Length, spend, y }, Model.Create(p =>
        {
            Real baseline = p.Real("baseline"), sigma = p.Real("sigma", lower: 0);
            RealVector decay = p.Vector("decay", 2, 0, 1), half = p.Vector("half", 2, lower: 0), effect = p.Vector("effect", 2, lower: 0);
            Real lp = Normal(baseline, 3, 2) + LogNormal(sigma, -1, 1) + Beta(decay, 2, 2) + LogNormal(half, 0, 0.5) + Normal(effect, 0, 3);
            Span<Real> stock = [0, 0];
            for (int t = 0; t < y.Length; t++)
            {
                Real mean = baseline;
                for (int c = 0; c < 2; c++)
                {
                    stock[c] = spend[t][c] + (decay[c] * stock[c]);
                    mean += effect[c] * stock[c] / (half[c] + stock[c]);
                }

                lp += Normal(y[t], mean, sigma);
            }

            return lp;
        }));
    }

    public static Example DoseResponse(long seed)
    {
        var random = new Variates(seed);
        double[] dose = Make(60, i => Math.Pow(2, (i % 10) - 3));
        double[] y = Make(60, i => random.Normal(0.1 + (0.9 / (1 + Math.Pow(4 / dose[i], 1.3))), 0.06));
        return new("dose_response", true, new { N = y.Length, dose, y }, Model.Create(p =>
        {
            Real bottom = p.Real("bottom"), top = p.Real("top"), ec50 = p.Real("ec50", lower: 0), hill = p.Real("hill", lower: 0);
            Real sigma = p.Real("sigma", lower: 0);
            Real lp = Normal(bottom, 0, 0.5) + Normal(top, 1, 0.5) + LogNormal(ec50, 1, 1) + LogNormal(hill, 0, 0.5)
                + LogNormal(sigma, -2, 1);
            for (int i = 0; i < y.Length; i++)
            {
                lp += Normal(y[i], bottom + ((top - bottom) / (1 + Pow(ec50 / dose[i], hill))), sigma);
            }

            return lp;
        }));
    }

    public static Example Mixture(long seed)
    {
        var random = new Variates(seed);
        double[] y = Make(200, _ => random.Bernoulli(0.35) == 1 ? random.Normal(-1.5, 0.7) : random.Normal(2, 1));
        return new("mixture", true, new { N = y.Length, y }, Model.Create(p =>
        {
            RealVector mu = p.Ordered("mu", 2), sigma = p.Vector("sigma", 2, lower: 0);
            Real w = p.Real("w", 0, 1), lp = Normal(mu, 0, 3) + LogNormal(sigma, 0, 0.5) + Beta(w, 3, 3);
            foreach (double observed in y)
            {
                lp += LogSumExp(Log(w) + Normal(observed, mu[0], sigma[0]), Log1p(-w) + Normal(observed, mu[1], sigma[1]));
            }

            return lp;
        }));
    }

    /// <summary>Logistic growth for each of 12 subjects, whose plateaus are a hierarchy.</summary>
    public static Example Growth(long seed)
    {
        var random = new Variates(seed);
        double[][] y = Make(
            12, _ => random.LogNormal(2, 0.3) is var top ? Make(10, t => random.Normal(top / (1 + Math.Exp(-0.9 * (t - 4))), 0.4)) : []);
        return new("growth", true, new { J = y.Length, T = y[0].Length, y }, Model.Create(p =>
        {
            Real mu = p.Real("mu"), tau = p.Real("tau", lower: 0), rate = p.Real("rate", lower: 0), middle = p.Real("middle");
            Real sigma = p.Real("sigma", lower: 0);
            RealVector logTop = p.Vector("log_top", y.Length);
            Real lp = Normal(mu, 2, 1) + Normal(tau, 0, 1) + LogNormal(rate, 0, 1) + Normal(middle, 5, 3) + LogNormal(sigma, 0, 1);
            for (int j = 0; j < y.Length; j++)
            {
                lp += Normal(logTop[j], mu, tau);
                for (int t = 0; t < y[j].Length; t++)
                {
                    lp += Normal(y[j][t], Exp(logTop[j]) * InvLogit(rate * (t - middle)), sigma);
                }
            }

            return lp;
        }));
    }
}
