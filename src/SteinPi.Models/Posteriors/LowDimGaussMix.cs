using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>A mixture of two normal distributions with ordered means.</summary>
internal sealed class LowDimGaussMix(StanData data) : Model
{
    private readonly double[] _y = data.GetReals("y", data.GetInt("N", lower: 1));

    protected override Real LogDensity(Parameters p)
    {
        RealVector mu = p.Ordered("mu", 2), sigma = p.Vector("sigma", 2, lower: 0);
        Real theta = p.Real("theta", lower: 0, upper: 1);
        RealVector first = Log(theta) + Pointwise.Normal(_y, mu[0], sigma[0]);
        RealVector second = Log1p(-theta) + Pointwise.Normal(_y, mu[1], sigma[1]);
        return Normal(mu, 0, 2) + Normal(sigma, 0, 2) + Beta(theta, 5, 5) + Sum(LogSumExp(first, second));
    }
}
