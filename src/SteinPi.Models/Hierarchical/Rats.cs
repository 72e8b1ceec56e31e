using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>The growth of rats: a line for each, with intercepts and slopes from common normal distributions.</summary>
internal sealed class Rats : Model
{
    private readonly int _rats;
    private readonly int[] _rat;
    private readonly double[] _age, _weight;

    public Rats(StanData data)
    {
        _rats = data.GetInt("N", lower: 1);
        _rat = Column.FromZero(data.GetInts("rat", data.GetInt("Npts", lower: 1), lower: 1, upper: _rats));
        (_age, _weight) = (data.GetReals("x", _rat.Length) - data.GetReal("xbar"), data.GetReals("y", _rat.Length));
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector alpha = p.Vector("alpha", _rats), beta = p.Vector("beta", _rats);
        Real muAlpha = p.Real("mu_alpha"), muBeta = p.Real("mu_beta"), sigmaY = p.Real("sigma_y", lower: 0);
        Real sigmaAlpha = p.Real("sigma_alpha", lower: 0), sigmaBeta = p.Real("sigma_beta", lower: 0);
        Real prior = Normal(muAlpha, 0, 100) + Normal(muBeta, 0, 100)
            + Normal(alpha, muAlpha, sigmaAlpha) + Normal(beta, muBeta, sigmaBeta);
        return prior + Normal(_weight, alpha[_rat] + (beta[_rat] * _age), sigmaY);
    }
}
