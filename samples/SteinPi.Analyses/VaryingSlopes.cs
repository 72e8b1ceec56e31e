using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Analyses;

/// <summary>Seedlings measured each week. Each has its own starting height and growth, which may be correlated.</summary>
internal sealed class VaryingSlopes(double[] height, double[] week, int[] plant) : Model
{
    public const int Plants = 12, Weeks = 5, FutureWeek = 6;

    /// <summary>Simulated, plant by plant, so that the truth is known.</summary>
    public static double[] Heights()
    {
        var random = new Variates(seed: 7);
        return [.. Enumerable.Range(0, Plants).SelectMany(_ =>
        {
            double[] line = random.MultivariateNormal(mean: [10, 2], covariance: [4, 0.5, 0.5, 0.25]);
            return Enumerable.Range(0, Weeks).Select(week => random.Normal(line[0] + line[1] * week, 1));
        })];
    }

    public static (Posterior Posterior, double[] Known, double[] Unseen) Run(TextWriter output)
    {
        IEnumerable<int> rows = Enumerable.Range(0, Plants * Weeks);
        var model = new VaryingSlopes(Heights(), [.. rows.Select(row => row % Weeks)], [.. rows.Select(row => row / Weeks)]);

        // Calibrated weights are quicker to find than the optimal ones, and suit a model with this many parameters.
        Posterior posterior = Stein.Sample(model, new() { Method = SampleMethod.Calibrated, Seed = 1 });

        // A prediction is one random outcome for each plain draw. A plant not yet seen needs a line of its own first.
        var random = new Variates(seed: 2);
        List<double> known = [], unseen = [];
        foreach (DrawValues v in posterior.Resample(4000))
        {
            double[] line = random.MultivariateNormalCholesky(v.Vector("mu"), v.Vector("factor"));
            known.Add(random.Normal(v["start[1]"] + v["growth[1]"] * FutureWeek, v["sigma"]));
            unseen.Add(random.Normal(line[0] + line[1] * FutureWeek, v["sigma"]));
        }

        output.WriteLine(posterior);
        output.WriteLine($"90% intervals in week {FutureWeek}: {Interval(known)} for the first plant, {Interval(unseen)} for a new one");
        return (posterior, [.. known], [.. unseen]);
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector mu = p.Vector("mu", 2), tau = p.Vector("tau", 2, lower: 0);
        Real sigma = p.Real("sigma", lower: 0);
        RealMatrix correlation = p.CholeskyCorrelation("L", 2), z = p.Matrix("z", Plants, 2);

        // Sampling standard normal z, and scaling it, spares the sampler the funnel between the effects and their spread.
        RealMatrix factor = p.Derive("factor", correlation.ScaleRows(tau)), effects = z * factor.Transpose();
        RealVector start = p.Derive("start", mu[0] + effects.Column(0)), growth = p.Derive("growth", mu[1] + effects.Column(1));

        Real prior = Normal(mu, 0, 20) + Exponential(tau, 0.5) + Exponential(sigma, 1) + LkjCholesky(correlation, 2) + Normal(z, 0, 1);
        return prior + Normal(height, start[plant] + growth[plant] * week, sigma);
    }

    private static string Interval(List<double> draws)
    {
        double[] sorted = [.. draws.Order()];
        return $"{sorted[sorted.Length / 20]:F1} to {sorted[^(sorted.Length / 20)]:F1} cm";
    }
}
