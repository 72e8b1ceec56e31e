using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>A linear regression on centred predictors. The first column of X is the intercept's.</summary>
internal sealed class Diamonds : Model
{
    private readonly GaussianLikelihood _likelihood;

    public Diamonds(StanData data)
    {
        data.RequireIfPresent("prior_only", 0);
        DataMatrix x = data.GetMatrix("X", data.GetInt("N", lower: 1), data.GetInt("K", lower: 1));
        IEnumerable<double[]> centered = Enumerable.Range(1, x.Columns - 1).Select(j => Column.Centered(Column.Of(x, j)));
        _likelihood = new(data.GetReals("Y", x.Rows), [.. centered, Column.Ones(x.Rows)]);
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector b = p.Vector("b", _likelihood.Predictors - 1);
        Real intercept = p.Real("Intercept"), sigma = p.Real("sigma", lower: 0);
        Real prior = Normal(b, 0, 1) + StudentT(intercept, 3, 8, 10) + StudentT(sigma, 3, 0, 10) + Math.Log(2);
        return prior + _likelihood.At(Concat(b, intercept), sigma);
    }
}
