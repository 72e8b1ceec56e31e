namespace SteinPi.Tests;

/// <summary>On 0.2·N((−3, 0), I) + 0.8·N((3, 0), I), the example of Bénard, Staber and Da Veiga.</summary>
public class RegularizationTests
{
    private const double Offset = 3;

    private static readonly Target s_mixture = Target.Create(2, LogDensity);

    [Fact]
    public void Plain_thinning_misses_the_proportions_and_regularised_thinning_finds_them()
    {
        static double MeanShare(ThinOptions options) =>
            Enumerable.Range(0, 5).Average(seed => Stein.Thin(Sample(3000, seed), 300, options).Expect(x => x[0] < 0 ? 1 : 0));
        double plainError = MeanShare(new()) - 0.2;
        Assert.InRange(plainError, 0.25, 1);

        // The share depends on λ. The published 1/m removes most of the error, and a little more removes the rest.
        Close.Absolute(0.2, MeanShare(new() { Regularization = new() { Target = s_mixture } }), plainError / 5);
        Close.Absolute(0.2, MeanShare(new() { Regularization = new() { Target = s_mixture, Strength = 1.25 / 300 } }), 0.05);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.002)]
    public void Picks_match_the_formula_in_the_geometrys_coordinates(double? strength)
    {
        Draws draws = Sample(200, seed: 1, saddleEvery: 4);
        var geometry = new FittedGeometry([1, 0.2, 0.2, 2], [0, 0], [0.5, 0, 0.25, 1]);

        // The Hessian is diag(36·r·(1 − r) − 1, −1), and the axes are the columns of the scale.
        IEnumerable<double> shares = draws.Points.ToArray().Chunk(2).Select(x => Left(x[0]));
        double[] laplacians = [.. shares.Select(r => Math.Max(0, 0.25 * (36 * r * (1 - r) - 1) - 0.0625))];
        double[,] gram = ScalarKernel.Gram(draws, SteinKernel.Langevin(), geometry);
        double Entropy(int row, int t) => -(strength ?? 1.0 / 80) * t * draws.LogDensities.Span[row];
        List<int> expected = ThinningFixtures.GreedyPicks(gram, 80, penalty: (row, t) => laplacians[row] + Entropy(row, t));

        Draws bare = new(draws.Points, draws.Scores, 2);
        Regularization given = new() { Strength = strength, Laplacians = laplacians }, both = given with { Target = s_mixture };
        Regularization derived = both with { Laplacians = default };

        // These draws are planted on the saddle, so the check would rightly object.
        var formula = new ThinOptions { Geometry = geometry, Threads = 3, CheckResult = false };
        foreach (var (input, settings) in new[] { (draws, given), (draws, derived), (bare, derived), (bare, both) })
        {
            WeightedDraws thinned = Stein.Thin(input, 80, formula with { Regularization = settings });
            Assert.Equal(expected, thinned.Indices);
            Close.Relative(ScalarKernel.Ksd(gram, ThinningFixtures.Counts(expected, 200)), thinned.Ksd, 1e-9);
            Assert.Empty(thinned.Warnings);
        }

        WeightedDraws partial = Stein.Thin(draws, 80, formula with { Regularization = new() { Strength = strength } });
        Assert.Equal(ThinningFixtures.GreedyPicks(gram, 80, penalty: Entropy), partial.Indices);
        Assert.Contains("second derivatives", Assert.Single(partial.Warnings));
    }

    [Fact]
    public void The_laplacian_keeps_picks_off_the_saddle()
    {
        Draws draws = Sample(3000, seed: 3);
        double ShareOnSaddle(Regularization settings) =>
            Stein.Thin(draws, 100, new() { Regularization = settings }).Expect(x => Math.Abs(x[0] + 0.25) < 0.3 ? 1 : 0);
        Assert.InRange(ShareOnSaddle(new() { Strength = 1e-6 }), 0.02, 1);
        Assert.Equal(0, ShareOnSaddle(new() { Strength = 1e-6, Target = s_mixture }));
    }

    [Fact]
    public void What_is_missing_or_misshapen_is_named()
    {
        Draws draws = Sample(10, seed: 2);
        string Message(Draws input, Regularization settings) =>
            Assert.Throws<ArgumentException>(() => Stein.Thin(input, 3, new() { Regularization = settings })).Message;
        Assert.Contains("log density", Message(new(draws.Points, draws.Scores, 2), new()));
        Assert.Contains("10 values", Message(draws, new() { Laplacians = new double[9] }));
        Assert.Contains("dimension 3", Message(draws, new() { Target = Target.Create(3, ThinningFixtures.StandardNormal) }));
        Assert.Contains("row 0", Message(draws, new() { Target = Target.Create(2, (_, _) => double.NaN) }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Regularization { Strength = -1 });
    }

    private static Draws Sample(int n, int seed, int saddleEvery = 50)
    {
        double[] points = Fixtures.Normals(2 * n, seed), scores = new double[2 * n], logDensities = new double[n];
        for (int row = 0; row < n; row++)
        {
            // Some draws lie on the saddle, where the score vanishes and plain thinning likes to pick.
            ref double x = ref points[2 * row];
            x = row % saddleEvery == saddleEvery - 1 ? 0.05 * x - 0.25 : x + (row % 5 == 0 ? -Offset : Offset);
            logDensities[row] = LogDensity(points.AsSpan(2 * row, 2), scores.AsSpan(2 * row, 2));
        }

        return new(points, scores, 2, logDensities);
    }

    /// <summary>The probability r of the left component.</summary>
    private static double Left(double x) => 1 / (1 + 4 * Math.Exp(2 * Offset * x));

    private static double LogDensity(ReadOnlySpan<double> x, Span<double> score)
    {
        (score[0], score[1]) = (Offset * (1 - 2 * Left(x[0])) - x[0], -x[1]);
        return Math.Log(0.2 * Math.Exp(-Offset * x[0]) + 0.8 * Math.Exp(Offset * x[0])) - (x[0] * x[0] + x[1] * x[1]) / 2;
    }
}
