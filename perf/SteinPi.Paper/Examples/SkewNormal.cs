using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Paper;

internal sealed class SkewNormal : Model
{
    public const string Formula = "4 φ(x₁) Φ(6x₁) φ(x₂) Φ(−3x₂)";

    protected override Real LogDensity(Parameters p)
    {
        RealVector x = p.Vector("x", 2);
        return Math.Log(4) + Normal(x, 0, 1) + LogPhi(6 * x[0]) + LogPhi(-3 * x[1]);
    }
}
