using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>GARCH(1, 1): yₜ ~ N(μ, σₜ), with σₜ² = α₀ + α₁·(yₜ₋₁ − μ)² + β₁·σₜ₋₁² and flat priors.</summary>
internal sealed class Garch11(StanData data) : Model
{
    private readonly RealVector _y = data.GetReals("y", data.GetInt("T", lower: 1));
    private readonly double _sigma1 = data.GetReal("sigma1", lower: double.Epsilon);

    /// <summary>1,000 steps of the model with μ = 0.5, α₀ = 0.2, α₁ = 0.3 and β₁ = 0.5.</summary>
    public static StanData Simulate()
    {
        // A seeded Random never changes its sequence, and rounding hides the last bits in which platforms' logarithms differ.
        var random = new Random(1);
        string[] y = new string[1000];
        double variance = 1;
        for (int t = 0; t < y.Length; t++)
        {
            double shock = Math.Sqrt(-2 * variance * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
            y[t] = FormattableString.Invariant($"{0.5 + shock:F4}");
            variance = 0.2 + (0.3 * shock * shock) + (0.5 * variance);
        }

        return StanData.Parse($$"""{"T": {{y.Length}}, "sigma1": 1, "y": [{{string.Join(", ", y)}}]}""");
    }

    protected override Real LogDensity(Parameters p)
    {
        Real mu = p.Real("mu");
        Real alpha0 = p.Real("alpha0", lower: 0);
        Real alpha1 = p.Real("alpha1", lower: 0, upper: 1);
        Real beta1 = p.Real("beta1", lower: 0, upper: 1 - alpha1);
        RealVector shocks = _y - mu;
        RealVector variance = Recurrence(_sigma1 * _sigma1, beta1, alpha0 + (alpha1 * Square(shocks[..^1])));
        return Normal(shocks, 0, Sqrt(variance));
    }
}
