namespace SteinPi.Paper;

/// <summary>Draws as a user might bring them, sound or not, from a posterior whose answers are exact.</summary>
/// <param name="Name">It starts with the kind: <c>good</c>, <c>edge</c>, <c>scores</c> or <c>draws</c>.</param>
/// <param name="Posterior">The source of the truth.</param>
/// <param name="Draw">The chains for a seed, one after another.</param>
/// <param name="Model">What <see cref="Stein.Sample"/> is given, if the scenario applies to it.</param>
internal sealed record Scenario(string Name, ExactPosterior Posterior, Func<int, Draws> Draw, Target? Model = null)
{
    public const int Chains = 4;
    public const int Steps = 500;

    /// <summary>Whether a warning about a right answer is a false alarm.</summary>
    public bool IsGood => Name.StartsWith("good", StringComparison.Ordinal);

    public static IEnumerable<Scenario> All() => [.. Good(), .. Edges(), .. WrongScores(), .. WrongDraws()];

    private static IEnumerable<Scenario> Good()
    {
        foreach ((string name, Func<ExactPosterior> create) in ExactPosterior.All)
        {
            ExactPosterior posterior = create();
            yield return new(name.Replace("exact", "good", StringComparison.Ordinal), posterior, seed => Mala(posterior, seed), posterior);
        }

        yield return Exact("good-independent_normal", Factor.StandardNormal, Factor.StandardNormal, Factor.StandardNormal);
        yield return Exact("good-independent_line", Factor.LogGamma(2));
        yield return Exact("good-independent_laplace", Factor.Laplace, Factor.StandardNormal);
        yield return Exact("good-independent_modes", Factor.Mixture((0.3, -4, 1), (0.7, 4, 1)), Factor.StandardNormal)
            with
        { Model = null };
        yield return Exact("good-independent_spike", Factor.Mixture((0.3, 0.5, 0.05), (0.7, 0, 1)), Factor.LogGamma(4));
        yield return Exact("good-independent_outliers", Factor.Mixture((0.95, 0, 1), (0.05, 0, 4)), Factor.StandardNormal);
    }

    /// <summary>Exact draws and true scores, where a boundary or a jump makes Stein's identities false.</summary>
    private static IEnumerable<Scenario> Edges()
    {
        Factor normal = Factor.StandardNormal, halfNormal = Factor.Between(0, 10, normal.At);
        yield return Exact("edge-exponential", Factor.Between(0, 40, x => (-x, -1)));
        yield return Exact("edge-half_normal", halfNormal, normal);
        yield return Exact("edge-half_normal_among_ten", [halfNormal, .. Enumerable.Repeat(normal, 9)]);
        yield return Exact("edge-cut_tail", Factor.Between(-10, 1.5, normal.At), normal);
        yield return Exact("edge-cut_both_tails", Factor.Between(-2, 2, normal.At), normal);
        yield return Exact("edge-uniform", Factor.Between(-1, 1, _ => (0, 0)), normal);
        yield return Exact("edge-beta_1_3", Factor.Between(0, 1, x => (2 * Math.Log(1 - x), -2 / (1 - x))), normal);
        yield return Exact("edge-gamma_1.5", Factor.Between(0, 40, x => (Math.Log(x) / 2 - x, 0.5 / x - 1)), normal);
        yield return Exact("edge-jump_in_tail", Jump(1.5, 5));
        yield return Exact("edge-jump_at_mode", Jump(0, 2), normal, normal);

        static Factor Jump(double at, double fall) => Factor.Between(-10, 10, x => (-x * x / 2 - (x > at ? Math.Log(fall) : 0), -x));
    }

    private static IEnumerable<Scenario> WrongScores()
    {
        var regression = new FlatRegression(5, 60);
        var skewed = new Independent(Factor.LogGamma(2), Factor.LogGamma(4), Factor.StandardNormal);
        double unit = regression.MarginalOf(1).Deviation;
        yield return Spoilt("negated", skewed, (s, k) => -s[k]);
        yield return Spoilt("halved", regression, (s, k) => s[k] / 2);
        yield return Spoilt("doubled", skewed, (s, k) => 2 * s[k]);
        yield return Spoilt("a_third_too_large", regression, (s, k) => 4 * s[k] / 3);
        yield return Spoilt("one_too_small", skewed, (s, k) => k == 2 ? 0.75 * s[k] : s[k]);
        yield return Spoilt("one_offset", regression, (s, k) => k == 1 ? s[k] + 0.2 / unit : s[k]);
        yield return Spoilt("one_zero", skewed, (s, k) => k == 1 ? 0 : s[k]);
        yield return Spoilt("two_swapped", regression, (s, k) => s[k < 2 ? 1 - k : k]);
        yield return Spoilt("no_jacobian", skewed, (s, k) => k < 2 ? s[k] - 1 : s[k]);
        yield return Spoilt("clipped", skewed, (s, k) => Math.Clamp(s[k], -1.2, 1.2));
        yield return new("scores-a_row_late", regression, seed =>
        {
            Draws draws = Mala(regression, seed);
            return new(draws.Points, draws.Rows([0, .. Enumerable.Range(0, draws.Count - 1)]).Scores, draws.Dimension);
        });
    }

    private static IEnumerable<Scenario> WrongDraws()
    {
        var regression = new FlatRegression(5, 60);
        var skewed = new Independent(Factor.LogGamma(2), Factor.LogGamma(4), Factor.StandardNormal);
        var modes = new Independent(Factor.Mixture((0.15, -6, 1), (0.85, 6, 1)), Factor.StandardNormal);
        var normal = Independent.BesideNormals(1, Factor.StandardNormal);
        yield return Moved("too_wide", regression, (z, _, _) => 1.5 * z);
        yield return Moved("too_narrow", skewed, (z, _, _) => 0.7 * z);
        yield return Moved("a_little_too_narrow", regression, (z, _, _) => 0.87 * z);
        yield return Moved("shifted", skewed, (z, _, k) => k == 0 ? z + 0.4 : z);
        yield return Moved("far_shifted", skewed, (z, _, k) => k == 2 ? z + 4 : z);
        yield return Moved("burn_in", skewed, (z, row, _) => z - 10 * Math.Exp(-(row % Steps) / 20.0));
        yield return Moved("one_chain_stuck", skewed, (z, row, _) => row < Steps ? 1.5 : z);
        yield return Moved("tail_missed", skewed, (z, _, k) => k == 0 && z < -1 ? -2 - z : z);
        yield return new("draws-chains_in_two_modes", modes, seed =>
            modes.Evaluate([.. Mala(normal, seed).Points.ToArray().Select((x, i) => i % 2 == 1 ? x : i < Chains * Steps ? x - 6 : x + 6)]));
    }

    private static Draws Mala(Target target, int seed) =>
        Contender.RawChains(target, Contender.Shared(seed) with { Chains = Chains, Draws = Steps });

    /// <summary>Independent draws, by inverting each distribution function.</summary>
    private static Scenario Exact(string name, params Factor[] factors)
    {
        var posterior = new Independent(factors);
        return new(name, posterior, Draw, posterior);

        Draws Draw(int seed)
        {
            var random = new Random(seed);
            return posterior.Evaluate([.. Enumerable.Range(0, Chains * Steps).SelectMany(_ =>
                factors.Select(factor => factor.Marginal.Quantile(Math.Clamp(random.NextDouble(), 1e-4, 1 - 1e-4))))]);
        }
    }

    /// <summary>Sound chains whose scores are a function of the true ones. The model has the right density and these scores.</summary>
    private static Scenario Spoilt(string name, ExactPosterior posterior, Func<double[], int, double> spoil)
    {
        var model = Target.Create(posterior.Dimension, (point, score) =>
        {
            double[] truth = new double[point.Length];
            double logDensity = posterior.LogDensity(point, truth);
            double[] spoilt = [.. truth.Select((_, k) => spoil(truth, k))];
            spoilt.CopyTo(score);
            return logDensity;
        });
        return new($"scores-{name}", posterior, seed => model.Evaluate(Mala(posterior, seed).Points.ToArray()), model);
    }

    /// <summary>Chains whose standardised values are changed, by row and column, and then given their true scores.</summary>
    private static Scenario Moved(string name, ExactPosterior posterior, Func<double, int, int, double> move)
    {
        int d = posterior.Dimension;
        Marginal[] marginals = [.. Enumerable.Range(0, d).Select(posterior.MarginalOf)];
        return new($"draws-{name}", posterior, seed => posterior.Evaluate([.. Mala(posterior, seed).Points.ToArray().Select(Move)]));

        double Move(double x, int index)
        {
            (double mean, double deviation, _) = marginals[index % d];
            return mean + deviation * move((x - mean) / deviation, index / d, index % d);
        }
    }
}
