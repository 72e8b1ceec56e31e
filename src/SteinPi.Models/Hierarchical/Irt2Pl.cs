using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>Item response with two parameters: each person has an ability, and each item a difficulty and a discrimination.</summary>
internal sealed class Irt2Pl(StanData data) : Model
{
    private readonly double[][] _answers = data.GetBinaryRows("y", data.GetInt("I", lower: 1), data.GetInt("J", lower: 1));

    protected override Real LogDensity(Parameters p)
    {
        Real sigmaTheta = p.Real("sigma_theta", lower: 0);
        RealVector theta = p.Vector("theta", _answers[0].Length);
        Real sigmaA = p.Real("sigma_a", lower: 0);
        RealVector a = p.Vector("a", _answers.Length, lower: 0);
        Real muB = p.Real("mu_b"), sigmaB = p.Real("sigma_b", lower: 0);
        RealVector b = p.Vector("b", _answers.Length);
        Real total = Cauchy(sigmaTheta, 0, 2) + Cauchy(sigmaA, 0, 2) + Cauchy(sigmaB, 0, 2) + Normal(muB, 0, 5)
            + Normal(theta, 0, sigmaTheta) + LogNormal(a, 0, sigmaA) + Normal(b, muB, sigmaB);
        for (int item = 0; item < _answers.Length; item++)
        {
            total += BernoulliLogit(_answers[item], a[item] * (theta - b[item]));
        }

        return total;
    }
}
