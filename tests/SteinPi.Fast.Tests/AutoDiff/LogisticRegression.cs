// <readme-model>
using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

internal sealed class LogisticRegression(DataMatrix x, int[] y) : Model
{
    protected override Real LogDensity(Parameters p)
    {
        Real alpha = p.Real("alpha");
        RealVector beta = p.Vector("beta", x.Columns);
        return Normal(alpha, 0, 5) + Normal(beta, 0, 2.5) + BernoulliLogit(y, alpha + x * beta);
    }
}
// </readme-model>
