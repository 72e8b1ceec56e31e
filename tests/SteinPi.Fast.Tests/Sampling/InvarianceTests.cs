namespace SteinPi.Tests;

/// <summary>The chains' moments against quadrature of the density that they should leave invariant.</summary>
public class InvarianceTests
{
    private static readonly FittedGeometry s_geometry = new([2.0], [0.8]);

    [Theory]
    [InlineData("langevin", true)]
    [InlineData("langevin", false)]
    [InlineData("kgm", true)]
    [InlineData("kgm", false)]
    [InlineData("riemann", true)]
    [InlineData("langevin", true, SamplerKind.Nuts)]
    [InlineData("kgm", false, SamplerKind.Nuts)]
    public void Pi_has_the_moments_of_p_times_root_k(string name, bool hasProduct, SamplerKind sampler = SamplerKind.Mala)
    {
        SteinKernel kernel = name switch
        {
            "langevin" => SteinKernel.Langevin(),
            "kgm" => SteinKernel.Kgm(3),
            _ => SteinKernel.Riemann(new GrowingDiffusion()),
        };
        var options = new SampleOptions { Kernel = kernel, Geometry = s_geometry, Invariant = Invariant.Pi, Sampler = sampler };

        // k(x, x) comes from the Gram matrix, which shares no formula with the sampler's own diagonal.
        AssertMoments(hasProduct, options, (x, score, p) => p * Math.Sqrt(Stein.Gram(new(new[] { x }, new[] { score }, 1), options)[0]));
    }

    [Theory]
    [InlineData(SamplerKind.Mala)]
    [InlineData(SamplerKind.Nuts)]
    public void P_has_the_moments_of_p(SamplerKind sampler) =>
        AssertMoments(true, new() { Invariant = Invariant.P, Sampler = sampler }, (_, _, p) => p);

    [Theory]
    [InlineData(SamplerKind.Mala)]
    [InlineData(SamplerKind.Nuts)]
    public void Power_has_the_moments_of_root_p(SamplerKind sampler) =>
        AssertMoments(true, new() { Invariant = Invariant.Power, Sampler = sampler }, (_, _, p) => Math.Sqrt(p));

    [Fact]
    public void The_published_preset_is_invariant_too() => AssertMoments(
        true, SampleOptions.Published(s_geometry) with { Invariant = Invariant.Pi }, (_, score, p) => p * Math.Sqrt(score * score + 2));

    [Theory]
    [InlineData(Invariant.Pi)]
    [InlineData(Invariant.Power)]
    public void Importance_weights_undo_the_tilt(Invariant invariant)
    {
        var options = new SampleOptions { Invariant = invariant, Method = SampleMethod.Importance, Draws = 5000 };
        Posterior posterior = Stein.Sample(new TestTargets.LogGamma(true), options);
        Close.Absolute(3, posterior.Mean()[0], 0.07);
        Close.Absolute(Math.Sqrt(3), posterior.StandardDeviation()[0], 0.06);
        Assert.Empty(posterior.Warnings);
    }

    [Fact]
    public void The_published_preset_follows_its_update_rule()
    {
        // The first epoch is a chain with h = 0.1 and C = 1, which a run without warm-up repeats draw for draw.
        SampleOptions options = SampleOptions.Published(s_geometry) with { Method = SampleMethod.Importance };
        double[] epoch = Stein.RunChains(new TestTargets.LogGamma(true), options with { Warmup = 0, Draws = 1000 }).Points.ToArray();
        double rate = epoch.Zip(epoch.Prepend(0.8)).Count(pair => pair.First != pair.Second) / 1000.0, mean = epoch.Average();

        Adaptation adapted = Stein.Sample(new TestTargets.LogGamma(true), options with { Warmup = 1000, Draws = 10 }).Adaptation;
        Close.Relative(0.1 * Math.Exp(rate - 0.57), adapted.StepSize, 1e-12);
        Close.Relative(0.3 + 0.7 * epoch.Sum(x => (x - mean) * (x - mean)) / 999, Math.Pow(adapted.Preconditioner[0], 2), 1e-12);
    }

    private static void AssertMoments(bool hasProduct, SampleOptions options, Func<double, double, double, double> density)
    {
        const int Batches = 50;
        double[] grid = [.. Enumerable.Range(0, 800).Select(i => -16 + i * 0.025)];
        double[] mass = [.. grid.Select(x => density(x, 3 - Math.Exp(x), Math.Exp(3 * x - Math.Exp(x))))];

        // The KGM kernel gives Π a long tail, so its moments need more draws. A step of NUTS is worth several of MALA.
        int steps = (options.Kernel.Order is null ? 100_000 : 500_000) / (options.Sampler == SamplerKind.Nuts ? 10 : 1);
        options = options with { Chains = 2, Draws = steps };
        double[] draws = Stein.RunChains(new TestTargets.LogGamma(hasProduct), options).Points.ToArray();
        foreach (int power in (int[])[1, 2])
        {
            double expected = grid.Zip(mass, (x, m) => Math.Pow(x, power) * m).Sum() / mass.Sum();
            double[] means = [.. draws.Chunk(draws.Length / Batches).Select(batch => batch.Average(x => Math.Pow(x, power)))];
            double error = Math.Sqrt(means.Sum(mean => Math.Pow(mean - means.Average(), 2)) / (Batches - 1) / Batches);
            Assert.InRange(error, 0, 0.02);
            Close.Absolute(expected, means.Average(), 4 * error, $"moment {power}");
        }
    }

    private sealed class GrowingDiffusion : Diffusion
    {
        public override void Matrix(ReadOnlySpan<double> point, Span<double> matrix) => matrix[0] = Math.Sqrt(1 + point[0] * point[0]);
    }
}
