using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Paper;

/// <summary>Three Gaussians on a line. The paper does not give its parameters, so these are our own.</summary>
internal sealed class GaussianMixture : Model
{
    public const string Formula = "0.3 N(−3, 0.8²) + 0.45 N(0, 1) + 0.25 N(3, 0.8²)";

    protected override Real LogDensity(Parameters p)
    {
        Real x = p.Real("x");
        return LogSumExp(LogSumExp(Component(0.3, -3, 0.8), Component(0.45, 0, 1)), Component(0.25, 3, 0.8));

        Real Component(double weight, double mean, double sd) => Math.Log(weight) + Normal(x, mean, sd);
    }
}
