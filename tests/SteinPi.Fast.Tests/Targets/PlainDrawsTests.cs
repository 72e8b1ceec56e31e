using CsCheck;
using SteinPi.AutoDiff;

namespace SteinPi.Tests;

public class PlainDrawsTests
{
    private static readonly NameLookup s_lookup = new(["mu", "beta.1", "beta.2", "L[1,1]", "L[1,2]", "z.1", "log.sigma", "z.2", "a", "a"]);
    private static readonly double[] s_positions = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

    [Fact]
    public void Each_draw_is_picked_its_share_of_times_rounded_up_or_down() =>
        Gen.Select(Gen.OneOf(Gen.Const(0.0), Gen.Double[1e-9, 1]).Array[0, 30], Gen.Int[1, 200], Gen.Long).Holds(200, input =>
        {
            double[] weights = [0, .. input.Item1, 0.3, 0];
            int[] picks = Resampling.Pick(weights, input.Item2, input.Item3);
            for (int i = 0; i < weights.Length; i++)
            {
                double share = picks.Length * weights[i] / weights.Sum();
                Assert.InRange(picks.Count(pick => pick == i), Math.Floor(share - 1e-9), Math.Ceiling(share));
            }
        });

    [Fact]
    public void Every_place_in_the_result_follows_the_weights()
    {
        const int Seeds = 4000;
        double[] weights = [0.05, 0.6, 0.35];
        int[][] runs = [.. Enumerable.Range(0, Seeds).Select(seed => Resampling.Pick(weights, 4, seed))];
        for (int cell = 0; cell < 12; cell++)
        {
            Close.Absolute(weights[cell % 3], runs.Count(run => run[cell / 3] == cell % 3) / (double)Seeds, 4 * 0.5 / Math.Sqrt(Seeds));
        }
    }

    [Fact]
    public void Plain_draws_follow_the_posterior_on_the_constrained_scale()
    {
        Model model = Model.Create(p => Densities.Normal(p.Real("x"), 0, 1) + Densities.Gamma(p.Real("rate", lower: 0), 9, 3));
        Posterior posterior = Stein.Sample(model, new() { Threads = 1, Draws = 250 });
        PlainDraws plain = posterior.Resample(4000, seed: 3);

        Close.Absolute(1, Math.Sqrt(plain.Column("x").Average(x => x * x)), 0.05);
        Close.Absolute(3, plain.Column("rate").Average(), 0.05);
        Assert.Equal(plain.Values.ToArray(), posterior.Unconstrained.Resample(4000, seed: 3, model).Values.ToArray());
        Assert.NotEqual(plain.Values.ToArray(), posterior.Resample(4000, seed: 4).Values.ToArray());
        Close.Relative(plain[7]["rate"], Math.Exp(posterior.Unconstrained.Resample(4000, seed: 3)[7]["x.2"]), 1e-14);
        Assert.Equal("count", Assert.Throws<ArgumentOutOfRangeException>(() => posterior.Resample(0)).ParamName);
        Assert.Equal("count", Assert.Throws<ArgumentOutOfRangeException>(() => posterior.Resample(int.MaxValue)).ParamName);
    }

    [Fact]
    public void Values_are_found_in_either_spelling_without_allocating()
    {
        static double Read()
        {
            var v = new DrawValues(s_lookup, s_positions);
            return v["beta[2]"] + (10 * v["L.1.2"]) + (100 * v["L[1, 1]"]) + (1000 * v["log.sigma"]) + (10000 * v.Vector("beta")[1]);
        }

        Assert.Equal(26342, Read());
        long before = GC.GetAllocatedBytesForCurrentThread();
        Read();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal([3, 4], s_lookup.Elements("L").ToArray());
        Assert.Equal([5, 7], s_lookup.Elements("z").ToArray());
        Assert.Throws<InvalidOperationException>(() => new DrawValues(s_lookup, s_positions).Vector("z").Length);
    }

    [Theory]
    [InlineData("Beta.1", "Did you mean 'beta'?")]
    [InlineData("beta[0]", "'beta.1' to 'beta.2'")]
    [InlineData("beta", "not a single value")]
    [InlineData("a", "Several values")]
    [InlineData("intercept", "The names are mu, beta, L, z, log.sigma, a.")]
    public void An_unknown_name_gets_advice(string name, string advice) =>
        Assert.Contains(advice, Assert.Throws<KeyNotFoundException>(() => s_lookup.Find(name)).Message, StringComparison.Ordinal);
}
