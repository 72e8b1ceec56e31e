namespace SteinPi.Benchmarks;

/// <summary>How often the goodness-of-fit test rejects, over many seeded runs of four chains on targets with a known answer.</summary>
internal sealed class FitTestComparison : IComparison
{
    private const int Chains = 4;
    private const int BurnIn = 300;
    private const double Level = 0.05;

    private static readonly Density s_normal = new("normal", x => -x * x / 2, x => -x);
    private static readonly Density s_logGamma = new("log-gamma(2)", x => 2 * x - Math.Exp(x), x => 2 - Math.Exp(x));
    private static readonly Density s_student = new("Student t(5)", x => -3 * Math.Log(5 + x * x), x => -6 * x / (5 + x * x));

    public string Name => "fit-test";

    public string Summary => "The size and power of the goodness-of-fit test [--runs 400] [--n 4000]";

    public int Run(Arguments arguments)
    {
        int runs = arguments.Count("runs", 400), n = arguments.Count("n", 4000);
        var options = new SteinOptions { Threads = 1 };
        Sampler[] samplers =
        [
            new(s_normal, 1, Step: 2), new(s_normal, 10, Step: 1.2), new(s_normal, 50, Step: 0.7),
            new(s_logGamma, 5, Step: 0.5), new(s_student, 5, Step: 1.2),
            new(s_normal, 10, Step: 0.1), new(s_normal, 10, Step: 0.03), new(s_normal, 10, Step: 0.01),
            new(s_normal, 2, Step: 0.5, IsAdjusted: false), new(s_normal, 2, Step: 1, IsAdjusted: false),
            new(s_normal, 10, Step: 0.5, IsAdjusted: false), new(s_normal, 10, Step: 1, IsAdjusted: false),
            new(s_logGamma, 5, Step: 0.25, IsAdjusted: false),
            new(s_normal, 2, Step: 2, Temperature: 1.1), new(s_normal, 2, Step: 2, Temperature: 1.25),
            new(s_normal, 10, Step: 1.2, Temperature: 1.1), new(s_normal, 10, Step: 1.2, Temperature: 1.25),
        ];
        Table.Header($"{Chains} chains, {n} draws", "target", "d", "step", "p ≤ 0.05, %", "p ≤ 0.01, %", "warned, %");
        foreach (Sampler sampler in samplers)
        {
            FitTest[] tests = [.. Enumerable.Range(0, runs).Select(run => Stein.TestFit(sampler.Draw(n, run), options, run))];
            double Percent(Func<FitTest, bool> holds) => 100.0 * tests.Count(holds) / runs;
            Table.Row(
                sampler.Name, sampler.Density.Name, sampler.Dimension, sampler.Step,
                Percent(test => test.PValue <= Level), Percent(test => test.PValue <= Level / 5), Percent(test => test.IsUnreliable));
        }

        return 0;
    }

    /// <summary>The density of each coordinate.</summary>
    private sealed record Density(string Name, Func<double, double> Log, Func<double, double> Score);

    /// <summary>Langevin steps of the given variance on p^(1/temperature), with or without Metropolis's correction.</summary>
    private sealed record Sampler(Density Density, int Dimension, double Step, bool IsAdjusted = true, double Temperature = 1)
    {
        public string Name => !IsAdjusted ? "unadjusted Langevin" : Temperature == 1 ? "MALA" : $"MALA at temperature {Temperature}";

        public Draws Draw(int n, int seed)
        {
            var random = new Numerics.RandomStream(seed, 1);
            double[] points = new double[n * Dimension], state = new double[Dimension], proposal = new double[Dimension];
            for (int chain = 0; chain < Chains; chain++)
            {
                random.FillNormal(state);
                for (int row = -BurnIn; row < n / Chains; row++)
                {
                    random.FillNormal(proposal);
                    double logRatio = 0;
                    for (int k = 0; k < Dimension; k++)
                    {
                        double noise = proposal[k], x = state[k], y = proposal[k] = Drift(x) + Math.Sqrt(Step) * noise, back = x - Drift(y);
                        logRatio += (Density.Log(y) - Density.Log(x)) / Temperature + (noise * noise - back * back / Step) / 2;
                    }

                    if (!IsAdjusted || Math.Log(random.NextUniform()) < logRatio)
                    {
                        (state, proposal) = (proposal, state);
                    }

                    state.CopyTo(points, (chain * (n / Chains) + Math.Max(row, 0)) * Dimension);
                }
            }

            return new(points, points.Select(Density.Score).ToArray(), Dimension);
        }

        private double Drift(double x) => x + Step / 2 * Density.Score(x) / Temperature;
    }
}
