using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>Log radon in homes, on the county's uranium and the floor of the measurement, with an intercept for each county.</summary>
internal sealed class Radon : Model
{
    private readonly bool _centered;
    private readonly int _counties;
    private readonly int[] _county;
    private readonly double[] _logRadon;
    private readonly DataMatrix _predictors;

    public Radon(StanData data, bool centered)
    {
        var table = new Table(data);
        (_centered, _counties, _logRadon) = (centered, data.GetInt("J", lower: 1), table["log_radon"]);
        _county = Column.FromZero(data.GetInts("county_idx", _logRadon.Length, lower: 1, upper: _counties));
        _predictors = DataMatrix.FromColumns(table["log_uppm"], table["floor_measure"]);
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector effects = p.Vector(_centered ? "alpha" : "alpha_raw", _counties), beta = p.Vector("beta", 2);
        Real mu = p.Real("mu_alpha"), sigmaAlpha = p.Real("sigma_alpha", lower: 0), sigmaY = p.Real("sigma_y", lower: 0);
        RealVector alpha = _centered ? effects : mu + (sigmaAlpha * effects);
        Real prior = Normal(sigmaAlpha, 0, 1) + Normal(sigmaY, 0, 1) + Normal(mu, 0, 10) + Normal(beta, 0, 10)
            + (_centered ? Normal(effects, mu, sigmaAlpha) : Normal(effects, 0, 1));
        return prior + Normal(_logRadon, alpha[_county] + (_predictors * beta), sigmaY);
    }
}
