namespace SteinPi.Tests;

public class DiscrepancyTests
{
    [Theory]
    [MemberData(nameof(ReferenceData.Chains), MemberType = typeof(ReferenceData))]
    public void Real_chains_match_their_references_at_every_width(string name)
    {
        var (draws, geometry, expected) = ReferenceData.Chain(name);
        Assert.Equal(expected.GetProperty("distinct").GetInt32(), Stein.CountDistinct(draws));
        foreach (int bits in new[] { 128, 256, 512 })
        {
            using Workspace workspace = Fixtures.WorkspaceAt(bits);
            foreach (var (key, kernel) in new[] { ("langevin", SteinKernel.Langevin()), ("kgm3", SteinKernel.Kgm(3)) })
            {
                double ksd = workspace.Discrepancy(draws.View, new() { Kernel = kernel, Geometry = geometry });
                Close.Relative(expected.GetProperty(key).Numbers("uniform_ksd")[0], ksd, 1e-7, $"{key} at {bits} bits");
            }
        }
    }

    [Fact]
    public void Every_geometry_of_stein_thinning_gives_its_discrepancy()
    {
        foreach (var (draws, geometry, expected) in ReferenceData.SteinThinningCases())
        {
            Close.Relative(
                expected.Numbers("ksd")[0], Stein.Discrepancy(draws, new() { Geometry = geometry }), 1e-9, expected.GetRawText()[..70]);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(33)]
    [InlineData(290)]
    public void Weighted_and_cumulative_discrepancies_match_the_oracle(int n)
    {
        Draws draws = Fixtures.Gaussian(n, 3, seed: n, repeats: 0.3);
        var options = new SteinOptions { Kernel = SteinKernel.Kgm(2), Geometry = Fixtures.RandomGeometry(3, 5) };
        double[,] gram = ScalarKernel.Gram(draws, options.Kernel, (FittedGeometry)options.Geometry);

        double[] weights = [.. Fixtures.Normals(n, 9).Select((w, i) => i == 0 ? 1 : Math.Max(w, 0))];
        Close.Relative(ScalarKernel.Ksd(gram, weights), Stein.WeightedDiscrepancy(draws, weights, options), 1e-12);

        double[] cumulative = Stein.CumulativeDiscrepancy(draws, options);
        Close.Relative(Stein.Discrepancy(draws, options), cumulative[^1], 1e-12);
        for (int j = 0; j < n; j += 16)
        {
            Close.Relative(ScalarKernel.Ksd(gram, [.. Enumerable.Repeat(1.0, j + 1)]), cumulative[j], 1e-12);
        }
    }

    [Fact]
    public void The_same_bits_come_out_at_any_thread_count()
    {
        Draws draws = Fixtures.Gaussian(9000, 2, seed: 3, repeats: 0.6);
        Assert.Single(new[] { 1, 2, 5 }.Select(threads => Stein.Discrepancy(draws, new() { Threads = threads })).Distinct());
    }

    [Fact]
    public void Repeats_are_merged_wherever_they_stand_but_only_with_equal_scores()
    {
        double[] points = [1, 0.0, 1, -0.0, 2, 1], scores = [5, 6, 5, 6, 7, 8];
        Assert.Equal(4, Stein.CountDistinct(new(points, scores, 1)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void With_the_target_as_its_proxy_the_gradient_free_discrepancy_is_the_ordinary_one(int order)
    {
        Draws draws = Fixtures.Gaussian(200, 3, seed: 4, repeats: 0.2);
        var options = new SteinOptions { Kernel = order == 0 ? SteinKernel.Langevin() : SteinKernel.Kgm(order) };
        var withoutScores = new Draws(draws.Points, default, 3, draws.LogDensities);
        double actual = Stein.Discrepancy(withoutScores, options with { GradientFree = new() { Proxy = IsotropicGaussian(3, 1) } });
        Close.Relative(Stein.Discrepancy(draws, options), actual, 1e-12);
    }

    [Theory]
    [InlineData(0, 100)]
    [InlineData(3, 100)]
    [InlineData(0, 0.5)]
    public void The_gradient_free_kernel_is_the_proxy_s_times_the_capped_density_ratios(int order, double cap)
    {
        Draws draws = Fixtures.Gaussian(37, 2, seed: 6);
        SteinKernel kernel = order == 0 ? SteinKernel.Langevin() : SteinKernel.Kgm(order);
        FittedGeometry geometry = Fixtures.RandomGeometry(2, 1);
        double[,] proxy = ScalarKernel.Gram(new(draws.Points, draws.Scores.ToArray().Select(s => s / 2).ToArray(), 2), kernel, geometry);
        double[] ratios = [.. draws.LogDensities.ToArray().Select(logP => -logP / 2)];
        double[] scales = [.. ratios.Select(r => Math.Exp(Math.Min(r - ratios.Min(), cap)))];

        double[] gram = Stein.Gram(
            draws, new() { Kernel = kernel, Geometry = geometry, GradientFree = new() { Proxy = IsotropicGaussian(2, 2), Cap = cap } });
        Close.Vectors([.. proxy.Cast<double>().Select((k, i) => k * scales[i / 37] * scales[i % 37])], gram, 1e-12);
    }

    [Fact]
    public void A_fitted_proxy_warns_only_when_it_fits_badly()
    {
        Draws draws = Fixtures.Gaussian(500, 2, seed: 8);
        var options = new SteinOptions { GradientFree = new() };
        using var workspace = new Workspace();
        workspace.Discrepancy(draws.View, options);
        Assert.Empty(workspace.Warnings);

        double[] quartic = [.. draws.LogDensities.ToArray().Select(logP => -logP * logP)];
        workspace.Discrepancy(new(draws.Points.Span, default, 2, quartic), options);
        Assert.Contains("proxy fits badly", Assert.Single(workspace.Warnings));
    }

    private static Target IsotropicGaussian(int d, double variance) => Target.Create(d, (point, score) =>
    {
        point.ToArray().Select(x => -x / variance).ToArray().CopyTo(score);
        return 7 - point.ToArray().Sum(x => x * x) / (2 * variance);
    });
}
