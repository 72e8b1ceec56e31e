using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>Effects θⱼ ~ N(μ, τ), each measured with a known error.</summary>
internal sealed class EightSchools(StanData data, bool centered) : Model
{
    private readonly double[] _y = data.GetReals("y", data.GetInt("J", lower: 1));
    private readonly double[] _sigma = data.GetReals("sigma", data.GetInt("J"), lower: double.Epsilon);

    protected override Real LogDensity(Parameters p)
    {
        RealVector effects = p.Vector(centered ? "theta" : "theta_trans", _y.Length);
        Real mu = p.Real("mu"), tau = p.Real("tau", lower: 0);
        Real prior = Normal(mu, 0, 5) + Cauchy(tau, 0, 5);
        return centered
            ? prior + Normal(effects, mu, tau) + Normal(_y, effects, _sigma)
            : prior + Normal(effects, 0, 1) + Normal(_y, mu + (tau * effects), _sigma);
    }
}
