using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Analyses;

/// <summary>Two versions of a page, each with its visitors and buyers. Is B better, and what does choosing it risk?</summary>
internal static class AbTest
{
    public const int VisitorsA = 1200, BuyersA = 54, VisitorsB = 1180, BuyersB = 68;

    public static (Posterior Posterior, Estimate Better, Estimate Loss) Run(TextWriter output)
    {
        Model model = Model.Create(p =>
        {
            Real a = p.Real("a", lower: 0, upper: 1), b = p.Real("b", lower: 0, upper: 1);
            p.Derive("lift", b / a - 1);
            return Beta(a, 1, 20) + Beta(b, 1, 20) + Binomial(BuyersA, VisitorsA, a) + Binomial(BuyersB, VisitorsB, b);
        });
        Posterior posterior = Stein.Sample(model, new() { Seed = 1 });

        // The expected loss is the conversion rate given up, on average, by choosing B when A is in fact better.
        Estimate better = posterior.Estimate(v => v["b"] > v["a"] ? 1 : 0);
        Estimate loss = posterior.Estimate(v => Math.Max(v["a"] - v["b"], 0));

        output.WriteLine(posterior);
        output.WriteLine($"P(B is better) = {better}");
        output.WriteLine($"Expected loss from choosing B = {loss}");
        return (posterior, better, loss);
    }
}
