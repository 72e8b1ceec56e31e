using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>A Gaussian linear regression with an intercept and flat priors, or a half-Cauchy prior on σ.</summary>
internal sealed class Regression(double[] response, double[][] predictors, bool cauchyPrior = false) : Model
{
    private readonly GaussianLikelihood _likelihood = new(response, [Column.Ones(response.Length), .. predictors]);

    protected override Real LogDensity(Parameters p)
    {
        RealVector beta = p.Vector("beta", _likelihood.Predictors);
        Real sigma = p.Real("sigma", lower: 0);
        return _likelihood.At(beta, sigma) + (cauchyPrior ? Cauchy(sigma, 0, 2.5) : 0);
    }
}
