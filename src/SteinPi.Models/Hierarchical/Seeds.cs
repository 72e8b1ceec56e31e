using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>How many seeds germinate on each plate: a logistic regression on two factors, with a random effect for the plate.</summary>
internal sealed class Seeds : Model
{
    private readonly int[] _germinated, _sown;
    private readonly DataMatrix _design;

    public Seeds(StanData data)
    {
        int plates = data.GetInt("I", lower: 1);
        (_germinated, _sown) = (data.GetInts("n", plates, lower: 0), data.GetInts("N", plates, lower: 0));
        if (Enumerable.Range(0, plates).FirstOrDefault(i => _germinated[i] > _sown[i], -1) is var bad and >= 0)
        {
            throw data.Error("n", $"must not exceed 'N', but element {bad + 1} does");
        }

        double[] x1 = data.GetReals("x1", plates), x2 = data.GetReals("x2", plates);
        _design = DataMatrix.FromColumns(Column.Ones(plates), x1, x1 * x2, x2);
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector alpha = [p.Real("alpha0"), p.Real("alpha1"), p.Real("alpha12"), p.Real("alpha2")];
        Real tau = p.Real("tau", lower: 0);
        RealVector b = p.Vector("b", _sown.Length);
        Real prior = Normal(alpha, 0, 1000) + Gamma(tau, 0.001, 0.001) + Normal(b, 0, 1 / Sqrt(tau));
        return prior + BinomialLogit(_germinated, _sown, (_design * alpha) + b);
    }
}
