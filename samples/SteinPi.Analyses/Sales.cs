using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Analyses;

/// <summary>Weekly sales with a trend and a yearly season: a negative binomial regression with 7 parameters.</summary>
/// <param name="sales">One for each week so far.</param>
/// <param name="ahead">How many weeks to forecast.</param>
internal sealed class Sales(int[] sales, int ahead = 0) : Model
{
    private static readonly double[] s_priorMeans = [3, 0, 0, 0, 0, 0], s_priorSds = [0.5, 0.2, 0.2, 0.2, 0.2, 0.2];

    private readonly DataMatrix _past = Weeks(0, sales.Length);
    private readonly DataMatrix? _future = ahead > 0 ? Weeks(sales.Length, ahead) : null;

    /// <summary>Draws a store's parameters from the prior, and then its sales.</summary>
    public static (double[] Truth, int[] Sales) Simulate(int weeks, long seed)
    {
        var random = new Variates(seed);
        double[] truth = [.. s_priorMeans.Zip(s_priorSds, random.Normal), random.LogNormal(2.5, 0.5)];
        return (truth, [.. Enumerable.Range(0, weeks)
            .Select(week => random.NegativeBinomialLog(Week(week).Zip(truth, (x, beta) => x * beta).Sum(), truth[^1]))]);
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector beta = p.Vector("beta", s_priorMeans.Length);
        Real dispersion = p.Real("dispersion", lower: 0);
        RealVector logMean = _past * beta;
        if (p.IsDeriving)
        {
            p.Keep("mean", Exp(logMean));
            p.Keep("log_lik", Pointwise.NegativeBinomialLog(sales, logMean, dispersion));
            if (_future is not null)
            {
                p.Keep("future", Exp(_future * beta));
            }
        }

        return Normal(beta, s_priorMeans, s_priorSds) + LogNormal(dispersion, 2.5, 0.5) + NegativeBinomialLog(sales, logMean, dispersion);
    }

    private static DataMatrix Weeks(int first, int count) => DataMatrix.FromRows([.. Enumerable.Range(first, count).Select(Week)]);

    private static double[] Week(int week) => week / 52.0 is var year
        ? [1, year - 1, double.SinPi(2 * year), double.CosPi(2 * year), double.SinPi(4 * year), double.CosPi(4 * year)]
        : [];
}
