using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Analyses;

/// <summary>Months until a pump fails, with and without a coating. A pump that was still running when last seen is censored.</summary>
internal static class Survival
{
    public static readonly double[] Failed =
        [3.1, 5.4, 6.8, 8.2, 9.5, 10.1, 12.7, 14.0, 16.3, 19.8, 22.5, 7.7, 12.2, 15.9, 18.4, 21.0, 23.1];

    public static readonly double[] FailedCoated = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1];
    public static readonly double[] Running = [11, 24, 24, 24, 9, 17, 24, 24, 24, 24, 24, 24, 24];
    public static readonly double[] RunningCoated = [0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1];

    public static (Posterior Posterior, Estimate LastsThreeYears) Run(TextWriter output)
    {
        Model model = Model.Create(p =>
        {
            Real shape = p.Real("shape", lower: 0), logScale = p.Real("logScale"), coating = p.Real("coating");
            p.Derive("hazardRatio", Exp(-shape * coating));
            p.Derive("medianCoated", Exp(logScale + coating) * Pow(Math.Log(2), 1 / shape));

            // A failure contributes its density, and a pump still running the probability of lasting at least so long.
            return LogNormal(shape, 0, 1) + Normal(logScale, 3, 1) + Normal(coating, 0, 1)
                + Weibull(Failed, shape, Exp(logScale + coating * FailedCoated))
                + LogCcdf.Weibull(Running, shape, Exp(logScale + coating * RunningCoated));
        });
        Posterior posterior = Stein.Sample(model, new() { Seed = 1 });
        Estimate lasts = posterior.Estimate(v => Math.Exp(LogCcdf.Weibull(36, v["shape"], Math.Exp(v["logScale"] + v["coating"])).Value));

        output.WriteLine(posterior);
        output.WriteLine($"P(a coated pump lasts 36 months) = {lasts}");
        return (posterior, lasts);
    }
}
