using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Thinning;

namespace SteinPi.Tests;

public class RepresentativeTests
{
    private static readonly ThinOptions s_options = new() { Method = ThinningMethod.Representative, Threads = 1 };

    [Fact]
    public void Costs_are_the_changes_in_the_discrepancy_at_every_vector_width() =>
        Gen.Select(Gen.Int[1, 7], Gen.Int[2, 40], Gen.Enum<SimdWidth>()).Holds(30, shape =>
        {
            var (d, n, width) = shape;
            Draws draws = Fixtures.Gaussian(n, d, seed: n);
            double[] weights = [.. Enumerable.Range(0, n).Select(row => (row + 1.0) / (n * (n + 1) / 2))];
            double[,] gram = Gram(draws, weights);
            double Discrepancy(params int[] picks)
            {
                double[] excess = [.. ThinningFixtures.Counts(picks, n).Zip(weights, (count, weight) => count - picks.Length * weight)];
                return excess.Index().Sum(i => excess.Index().Sum(j => i.Item * j.Item * gram[i.Index, j.Index])) / 2;
            }

            using var context = new Context { Width = width };
            var states = new WeightedStates(context.Arena, draws.View, DistinctRows.Find(context, draws.View), weights);
            var standardization = new Standardization(context, states);
            var points = new ShapePoints(context, draws.View, states.Rows, standardization);
            var mismatch = new Mismatch(
                context, points, MeanEmbedding.Compute(context, states, standardization, points, context.Arena.Copy(states.Weights)));
            mismatch.Update(0, Mismatch.None, temperature: 0);
            mismatch.Update(n - 1, Mismatch.None, temperature: 0);
            int best = mismatch.Update(n / 2, removed: 0, temperature: 0);
            for (int i = 0; i < n; i++)
            {
                double expected = Discrepancy(n - 1, n / 2, i) - Discrepancy(n - 1, n / 2, best);
                Close.Absolute(expected, mismatch.Costs[i] - mismatch.Costs[best], 1e-5);
                Assert.True(expected > -1e-5);
            }
        });

    [Fact]
    public void Candidates_keep_the_weights_of_interleaved_groups() => Gen.Select(Gen.Int[2, 6], Gen.Int[1, 40]).Holds(10, shape =>
    {
        (int groups, int heavy) = shape;
        double[] weights = [.. Enumerable.Range(0, 12_000).Select(row => row < heavy ? 100.0 : row % groups)];
        double total = weights.Sum();
        weights = [.. weights.Select(weight => weight / total)];
        using var context = new Context();
        Candidates chosen = Candidates.Choose(context, [.. Enumerable.Range(0, weights.Length)], weights, most: 2000, fewest: 1);
        (int Row, double Weight)[] sample = [.. chosen.Rows.Span.ToArray().Zip(chosen.Weights.Span.ToArray())];
        Assert.Equal(2000, sample.DistinctBy(each => each.Row).Count());
        Assert.All(Enumerable.Range(0, heavy), row => Assert.Contains((row, weights[row]), sample));
        Assert.All(Enumerable.Range(0, groups), group => Close.Absolute(
            weights.Where((_, row) => row % groups == group).Sum(),
            sample.Where(each => each.Row % groups == group).Sum(each => each.Weight),
            0.04));
    });

    [Theory]
    [InlineData(3000)]
    [InlineData(50_000)]
    public void Picks_match_the_marginals_and_correlations_of_draws_without_scores(int n)
    {
        var noise = new Normal(new Random(n));
        Draws draws = Generate(n, () =>
        {
            double z = noise.Sample(), mode = noise.RandomSource.NextDouble() < 0.2 ? -2 : 2;
            return [mode + noise.Sample(), 1e6 + z, Math.Exp(z / 2 + noise.Sample() / 4), noise.Sample()];
        });
        WeightedDraws thinned = Stein.Thin(draws, 100, s_options);
        (double[][] all, double[][] picked) = (Columns(draws, Enumerable.Range(0, n)), Columns(draws, thinned.Indices));
        Assert.True(double.IsNaN(thinned.Ksd));
        Close.Absolute(all[0].Count(x => x < 0) / (double)n, picked[0].Count(x => x < 0) / 100.0, 0.03);
        for (int k = 0; k < all.Length; k++)
        {
            // A hundred independent draws have standard errors of 0.1, 0.07, 0.1 and 0.04.
            double deviation = all[k].PopulationStandardDeviation();
            Close.Absolute(all[k].Mean(), picked[k].Mean(), 0.01 * deviation);
            Close.Relative(deviation, picked[k].PopulationStandardDeviation(), 0.02);
            Close.Absolute(Correlation.Pearson(all[k], all[(k + 1) % 4]), Correlation.Pearson(picked[k], picked[(k + 1) % 4]), 0.025);
            var misplacements = picked[k].Order().Select((x, rank) => all[k].Count(y => y < x) / (double)n - (rank + 0.5) / 100);
            Assert.InRange(misplacements.RootMeanSquare(), 0, 0.012);
        }
    }

    [Fact]
    public void With_scores_picks_beat_evenly_spaced_draws_and_keep_the_mass_of_a_light_mode()
    {
        // 0.2·N(−2, 1) + 0.8·N(2, 1) beside four standard normals.
        double[] means = [1.2, 0, 0, 0, 0], deviations = [Math.Sqrt(3.56), 1, 1, 1, 1];
        List<double[]> picked = [], spaced = [];
        for (int seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            double Noise() => Normal.Sample(random, 0, 1);
            double[] points = Generate(3000, () => [Noise() + (random.NextDouble() < 0.2 ? -2 : 2), Noise(), Noise(), Noise(), Noise()])
                .Points.ToArray();
            var draws = new Draws(points, points.Select((x, i) => (i % 5 == 0 ? 2 * Math.Tanh(2 * x + Math.Log(2)) : 0) - x).ToArray(), 5);
            WeightedDraws thinned = Stein.Thin(draws, 100, s_options);
            Close.Absolute(0.2 * Normal.CDF(-2, 1, 0) + 0.8 * Normal.CDF(2, 1, 0), thinned.Expect(x => x[0] < 0 ? 1 : 0), 0.03);
            picked.AddRange(Errors(Columns(draws, thinned.Indices)));
            spaced.AddRange(Errors(Columns(draws, Enumerable.Range(0, 100).Select(k => 30 * k))));
        }

        Assert.InRange(Gain(0), 8, double.MaxValue);
        Assert.InRange(Gain(1), 6, double.MaxValue);

        double Gain(int kind) =>
            spaced.Select(errors => errors[kind]).RootMeanSquare() / picked.Select(errors => errors[kind]).RootMeanSquare();

        IEnumerable<double[]> Errors(double[][] columns) => columns.Select((column, k) =>
            new[] { (column.Mean() - means[k]) / deviations[k], column.PopulationStandardDeviation() / deviations[k] - 1 });
    }

    [Fact]
    public void Picks_match_a_dependence_that_marginals_and_correlations_do_not_show()
    {
        // Three signs, whose product is positive 80% of the time. Any two of them are independent.
        var random = new Random(1);
        double Sign(double chance) => random.NextDouble() < chance ? 1 : -1;
        Draws draws = Generate(3000, () => (Sign(0.5), Sign(0.5)) is var (a, b)
            ? [.. ((double[])[a, b, a * b * Sign(0.8)]).Select(sign => sign + Normal.Sample(random, 0, 0.2))]
            : []);
        WeightedDraws thinned = Stein.Thin(draws, 200, s_options);
        double truth = draws.Points.ToArray().Chunk(3).Average(x => x[0] * x[1] * x[2] > 0 ? 1 : 0);
        Close.Absolute(truth, thinned.Expect(x => x[0] * x[1] * x[2] > 0 ? 1 : 0), 0.011);
    }

    [Fact]
    public void More_picks_than_draws_repeat_them_in_proportion()
    {
        var draws = new Draws(new double[] { 0, 0, 0, 1, 5, 5 }, default, 1);
        Assert.Equal([300, 0, 0, 100, 200, 0], ThinningFixtures.Counts(Stein.Thin(draws, 600, s_options).Indices, 6));
    }

    [Fact]
    public void Picks_follow_the_weights_and_take_weightless_rows_only_to_be_distinct()
    {
        Draws draws = Fixtures.Gaussian(300, 2, seed: 1);
        double[] weights = [.. draws.Points.ToArray().Chunk(2).Select(x => x[0] > 0 ? 7.0 : 0)];
        int weighted = weights.Count(weight => weight > 0);
        Assert.All(Pick(400, distinct: false), row => Assert.True(weights[row] > 0));
        Assert.Equal(weighted, Pick(weighted, distinct: true).Distinct().Count(row => weights[row] > 0));
        Assert.Equal(Enumerable.Range(0, 300), Pick(300, distinct: true).Order());

        int[] Pick(int count, bool distinct)
        {
            using var context = new Context();
            int[] picks = new int[count];
            Representative.Pick(context, draws.View, DistinctRows.Find(context, draws.View), weights, picks, distinct);
            return picks;
        }
    }

    [Fact]
    public void Constant_and_collinear_columns_do_no_harm()
    {
        var noise = new Normal(new Random(2));
        Draws draws = Generate(2000, () => noise.Sample() is var z ? [z, 0.1, 3 - 2e-9 * z, z] : []);
        WeightedDraws thinned = Stein.Thin(draws, 50, s_options with { Distinct = true });
        Assert.Equal(50, thinned.Indices.Distinct().Count());
        Close.Absolute(Columns(draws, Enumerable.Range(0, 2000))[0].Mean(), thinned.Mean()[0], 0.005);
    }

    [Fact]
    public void What_it_cannot_do_is_refused()
    {
        Draws draws = Fixtures.Gaussian(20, 2, seed: 3);
        Assert.Contains("not a stream", Refusal(() => new StreamingThinner(2, 5, s_options)));
        Assert.Contains("only 20", Refusal(() => Stein.Thin(draws, 21, s_options with { Distinct = true })));
        Assert.Contains("greedy", Refusal(() => Stein.Thin(draws, 2, s_options with { Regularization = new() })));
        Assert.Contains("column 1", Refusal(() => Stein.Thin(new(new[] { 0, 1e200, 1, -1e200 }, default, 2), 2, s_options)));
        Assert.Contains("points", Refusal(() => Stein.Thin(new(new[] { 0, double.NaN }, default, 1), 2, s_options)));

        static string Refusal(Func<object> call) => Assert.Throws<ArgumentException>(call).Message;
    }

    private static Draws Generate(int n, Func<double[]> draw) =>
        new(Enumerable.Range(0, n).SelectMany(_ => draw()).ToArray(), default, draw().Length);

    private static double[][] Columns(Draws draws, IEnumerable<int> rows) =>
        [.. Enumerable.Range(0, draws.Dimension).Select(k => rows.Select(row => draws.Points.Span[row * draws.Dimension + k]).ToArray())];

    /// <summary>The kernel as the manual states it, with |g − g′| in place of the minimum.</summary>
    private static double[,] Gram(Draws draws, double[] weights)
    {
        int n = draws.Count, d = draws.Dimension;
        Vector<double> w = CreateVector.Dense(weights);
        var u = CreateMatrix.DenseOfColumnVectors(Columns(draws, Enumerable.Range(0, n))
            .Select(column => CreateVector.Dense(column) - w * CreateVector.Dense(column))
            .Select(centred => centred / Math.Sqrt(w * centred.PointwisePower(2))));
        var correlations = u.Transpose() * CreateMatrix.DenseOfDiagonalVector(w) * u + 1e-8 * CreateMatrix.DenseIdentity<double>(d);
        var z = u * correlations.Cholesky().Factor.Inverse().Transpose();
        return CreateMatrix.Dense(n, n, (i, j) => u.Row(i).Zip(u.Row(j), Marginal).Sum()
            + 0.1 / Math.Sqrt(d) * Math.Pow(z.Row(i) * z.Row(j), 2) - 0.1 * Math.Sqrt(d) * (z.Row(i) - z.Row(j)).L2Norm()).ToArray();

        static double Marginal(double a, double b) =>
            0.8 * a * b + 0.25 * a * a * b * b - Math.Abs(a - b + 0.3 * (a * a * a - b * b * b)) / 2;
    }
}
