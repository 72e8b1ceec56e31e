using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>Gaussian process regression with a squared-exponential kernel.</summary>
internal sealed class GpRegr : Model
{
    private readonly double[] _y, _squaredDistances, _identity;

    public GpRegr(StanData data)
    {
        // The tape holds several N × N matrices, and each gradient inverts one.
        int n = data.GetInt("N", lower: 1, upper: 2000);
        double[] x = data.GetReals("x", n);
        _y = data.GetReals("y", n);
        _squaredDistances = [.. from a in x from b in x select (a - b) * (a - b)];
        _identity = [.. from i in Enumerable.Range(0, n) from j in Enumerable.Range(0, n) select i == j ? 1.0 : 0.0];
    }

    protected override Real LogDensity(Parameters p)
    {
        Real rho = p.Real("rho", lower: 0), alpha = p.Real("alpha", lower: 0), sigma = p.Real("sigma", lower: 0);
        RealVector covariance = (Square(alpha) * Exp(-0.5 / Square(rho) * _squaredDistances)) + (sigma * _identity);
        return Gamma(rho, 25, 4) + Normal(alpha, 0, 2) + Normal(sigma, 0, 1) + MultivariateNormal(_y, 0, covariance);
    }
}
