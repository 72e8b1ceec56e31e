using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Service;

/// <summary>P(y = 1) = logistic(intercept + x·slope), with priors that suit predictors of about unit scale.</summary>
internal sealed class LogisticRegression(DataMatrix x, int[] y) : Model
{
    protected override Real LogDensity(Parameters p)
    {
        Real intercept = p.Real("intercept");
        RealVector slope = p.Vector("slope", x.Columns);
        return Normal(intercept, 0, 5) + Normal(slope, 0, 2.5) + BernoulliLogit(y, intercept + x * slope);
    }
}
