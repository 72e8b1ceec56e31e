using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>A hidden Markov model with two states and normal emissions.</summary>
internal sealed class HmmExample : Model
{
    private readonly double[] _y;

    public HmmExample(StanData data)
    {
        data.RequireIfPresent("K", 2);
        _y = data.GetReals("y", data.GetInt("N", lower: 1));
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector theta1 = p.Simplex("theta1", 2), theta2 = p.Simplex("theta2", 2), mu = p.PositiveOrdered("mu", 2);
        Real likelihood = HiddenMarkov([Pointwise.Normal(_y, mu[0], 1), Pointwise.Normal(_y, mu[1], 1)], [theta1, theta2], [1, 1]);
        return Normal(mu[0], 3, 1) + Normal(mu[1], 10, 1) + likelihood;
    }
}
