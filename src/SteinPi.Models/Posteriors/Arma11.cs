using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>ARMA(1, 1): yₜ = μ + φ·yₜ₋₁ + θ·eₜ₋₁ + eₜ, with normal errors e.</summary>
internal sealed class Arma11(StanData data) : Model
{
    private readonly RealVector _y = data.GetReals("y", data.GetInt("T", lower: 1));

    protected override Real LogDensity(Parameters p)
    {
        Real mu = p.Real("mu"), phi = p.Real("phi"), theta = p.Real("theta"), sigma = p.Real("sigma", lower: 0);
        RealVector errors = Recurrence(_y[0] - (mu + (phi * mu)), -theta, _y[1..] - (mu + (phi * _y[..^1])));
        return Normal(mu, 0, 10) + Normal(phi, 0, 2) + Normal(theta, 0, 2) + Cauchy(sigma, 0, 2.5) + Normal(errors, 0, sigma);
    }
}
