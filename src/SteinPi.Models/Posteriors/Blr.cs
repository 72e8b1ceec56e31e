using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>A linear regression with no intercept and normal priors.</summary>
internal sealed class Blr : Model
{
    private readonly GaussianLikelihood _likelihood;

    public Blr(StanData data)
    {
        DataMatrix x = data.GetMatrix("X", data.GetInt("N", lower: 1), data.GetInt("D", lower: 1));
        _likelihood = new(data.GetReals("y", x.Rows), [.. Enumerable.Range(0, x.Columns).Select(j => Column.Of(x, j))]);
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector beta = p.Vector("beta", _likelihood.Predictors);
        Real sigma = p.Real("sigma", lower: 0);
        return Normal(beta, 0, 10) + Normal(sigma, 0, 10) + _likelihood.At(beta, sigma);
    }
}
