using CsCheck;
using SteinPi.Numerics;
using SteinPi.Thinning;

namespace SteinPi.Tests;

public class ExchangeTests
{
    [Fact]
    public void Each_offer_makes_the_best_swap_that_brute_force_finds() =>
        Gen.Select(Gen.Int[1, 4], Gen.Int[1, 11], Gen.Int[0, 2], Gen.Bool).Holds(
            25,
            shape =>
            {
                var (d, count, order, distinct) = shape;
                Draws draws = Fixtures.Gaussian(40, d, seed: count);
                FittedGeometry geometry = Fixtures.RandomGeometry(d, seed: order);
                var rule = new ThinningRule(order == 0 ? SteinKernel.Langevin() : SteinKernel.Kgm(order), ThinningMethod.Greedy, distinct);
                double[,] gram = ScalarKernel.Gram(draws, rule.Kernel, geometry);
                double Ksd(long[] rows) => Math.Sqrt(rows.Sum(i => rows.Sum(j => gram[i, j]))) / count;

                using var context = new Context();
                var reservoir = new Reservoir(context, count, rule, geometry.CopyTo(context.Arena));
                reservoir.Start(draws.View, [.. Enumerable.Range(0, count)], firstIndex: 0);
                foreach (int row in Enumerable.Range(0, 80).Select(i => i % 40))
                {
                    long[] before = reservoir.Rows.Indices.Span.ToArray();
                    double best = Enumerable.Range(0, count).Min(slot => Ksd([.. before[..slot], row, .. before[(slot + 1)..]]));
                    reservoir.Offer(draws.View, [row], firstIndex: 0);
                    Close.Relative(distinct && before.Contains(row) ? Ksd(before) : Math.Min(best, Ksd(before)), reservoir.Ksd, 1e-7);
                    Close.Relative(Ksd(reservoir.Rows.Indices.Span.ToArray()), reservoir.Ksd, 1e-9);
                }
            });

    [Theory]
    [MemberData(nameof(ReferenceData.Chains), MemberType = typeof(ReferenceData))]
    public void Swapping_lowers_the_discrepancy_of_real_chains_and_reports_it_truly(string name)
    {
        Draws draws = ReferenceData.Chain(name).Draws;
        WeightedDraws swapped = Stein.Thin(draws, 100, new() { Method = ThinningMethod.Swap });
        WeightedDraws balanced = Stein.Thin(draws, 100, new() { Method = ThinningMethod.Moments, Distinct = true });
        Assert.InRange(swapped.Ksd, 0, 0.95 * Stein.Thin(draws, 100).Ksd);
        Assert.Equal(100, Stein.CountDistinct(ThinningFixtures.Rows(draws, balanced.Indices)));
        foreach (WeightedDraws thinned in new[] { swapped, balanced })
        {
            Close.Relative(Stein.WeightedDiscrepancy(draws, ThinningFixtures.Counts(thinned.Indices, draws.Count)), thinned.Ksd, 1e-8);
            Assert.All(thinned.Indices, row => Assert.True(row == 0 || !draws.View.Point(row).SequenceEqual(draws.View.Point(row - 1))));
        }
    }

    [Fact]
    public void Moment_terms_get_the_means_and_deviations_of_a_skewed_and_badly_scaled_target()
    {
        // Each coordinate is a unit times the logarithm of a Gamma(5) variable, whose mean and variance are ψ(5) and ψ′(5).
        const double Mean = 1.5061176684318, Variance = 0.221322955737115;
        double[] units = [1e-3, 1, 10, 1e4, 0.1, 3];
        double[] logs = [.. MathNet.Numerics.Distributions.Gamma.Samples(new Random(1), 5, 1).Take(18_000).Select(g => Math.Log(g))];
        var draws = new Draws(
            logs.Select((x, i) => x * units[i % 6]).ToArray(), logs.Select((x, i) => (5 - Math.Exp(x)) / units[i % 6]).ToArray(), 6);
        double Error(double[] values, double truth) =>
            Math.Sqrt(values.Select((v, k) => Math.Pow(v / units[k] - truth, 2)).Average() / Variance);

        // A hundred independent draws would have errors of 0.1 and 0.08.
        WeightedDraws thinned = Stein.Thin(draws, 100, new() { Method = ThinningMethod.Moments });
        Assert.InRange(Error(thinned.Mean(), Mean), 0, 0.02);
        Assert.InRange(Error(thinned.StandardDeviation(), Math.Sqrt(Variance)), 0, 0.04);
        Assert.InRange(Error(Stein.Thin(draws, 100).StandardDeviation(), Math.Sqrt(Variance)), 0.04, 1);
    }

    [Fact]
    public void Only_greedy_thinning_has_the_other_objectives()
    {
        Draws draws = Fixtures.Gaussian(10, 2, seed: 1);
        Assert.Throws<ArgumentException>(() => Stein.Thin(draws, 2, new() { Method = ThinningMethod.Swap, GradientFree = new() }));
        Assert.Throws<ArgumentException>(() => Stein.Thin(draws, 2, new() { Method = ThinningMethod.Moments, Regularization = new() }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ThinOptions { Method = (ThinningMethod)4 });
    }
}
