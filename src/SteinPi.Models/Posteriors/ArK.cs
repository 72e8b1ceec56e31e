using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>An autoregression of order K, given the first K observations.</summary>
internal sealed class ArK : Model
{
    private readonly GaussianLikelihood _likelihood;

    public ArK(StanData data)
    {
        double[] y = data.GetReals("y", data.GetInt("T", lower: 1));
        int order = data.GetInt("K", lower: 0, upper: Math.Min(y.Length - 1, 500));
        IEnumerable<double[]> lags = Enumerable.Range(1, order).Select(k => y[(order - k)..^k]);
        _likelihood = new(y[order..], [Column.Ones(y.Length - order), .. lags]);
    }

    protected override Real LogDensity(Parameters p)
    {
        Real alpha = p.Real("alpha");
        RealVector coefficients = Concat(alpha, p.Vector("beta", _likelihood.Predictors - 1));
        Real sigma = p.Real("sigma", lower: 0);
        return Normal(coefficients, 0, 10) + Cauchy(sigma, 0, 2.5) + _likelihood.At(coefficients, sigma);
    }
}
