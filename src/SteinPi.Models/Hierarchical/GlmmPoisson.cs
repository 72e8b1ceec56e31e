using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>Yearly counts whose log rate is a cubic in time, with a random effect for the year.</summary>
internal sealed class GlmmPoisson : Model
{
    private readonly int[] _counts;
    private readonly DataMatrix _powers;

    public GlmmPoisson(StanData data)
    {
        _counts = data.GetInts("C", data.GetInt("n", lower: 1), lower: 0);
        double[] year = data.GetReals("year", _counts.Length);
        _powers = DataMatrix.FromColumns(Column.Ones(year.Length), year, year * year, year * year * year);
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector trend = [p.Real("alpha", -20, 20), p.Real("beta1", -10, 10), p.Real("beta2", -10, 20), p.Real("beta3", -10, 10)];
        RealVector eps = p.Vector("eps", _counts.Length);
        Real sigma = p.Real("sigma", lower: 0, upper: 5);

        // PosteriorDB gives beta2 a prior that is narrower than its bounds.
        return Uniform(trend[2], -10, 10) + Normal(eps, 0, sigma) + PoissonLog(_counts, (_powers * trend) + eps);
    }
}
