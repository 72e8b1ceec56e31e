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
        if (p.IsDeriving)
        {
            p.Derive("positive", AreAboveZero(Functions.Concat(intercept, slope)));
        }

        return Normal(intercept, 0, 5) + Normal(slope, 0, 2.5) + BernoulliLogit(y, intercept + x * slope);
    }

    private static RealVector AreAboveZero(RealVector values)
    {
        Span<Real> indicators = stackalloc Real[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            indicators[i] = values[i] > 0 ? 1 : 0;
        }

        return RealVector.Create(indicators);
    }
}
