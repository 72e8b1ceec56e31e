using CsCheck;
using SteinPi.Numerics;

namespace SteinPi.Tests;

public class ParetoTests
{
    // From psis() in R's loo 2.9.0, for the weights u^(−power): k, n_eff and the weighted mean of u.
    [Theory]
    [InlineData(4000, 0.3, 1, 0.3396333898, 3341.471193, 0.4094037151)]
    [InlineData(4000, 0.9, 0.4, 0.7289923966, 47.01580112, 0.1598155576)]
    [InlineData(1000, -0.5, 1, -1.015456463, 881.2655726, 0.5985912108)]
    [InlineData(100, 0.5, 1, 0.281908802, 67.84328657, 0.3168124096)]
    [InlineData(30, 0.5, 1, 0.5701425986, 22.9955197, 0.2965482131)]
    [InlineData(4000, 40, 1, 24.69166313, 1, 0.000212999361)]
    [InlineData(2000, 0.001, 1.3, 0.05118336821, 2599.997467, 0.4945899305)]
    public void Smoothing_agrees_with_R(int count, double power, double efficiency, double k, double effective, double mean)
    {
        using var arena = new Arena();
        double[] u = [.. Enumerable.Range(1, count).Select(i => ((long)i * i * 7919 + i * 104729L) % 1000003 / 1000003.0)];
        double[] logWeights = [.. u.Select(x => -power * Math.Log(x))], weights = new double[count];
        ParetoFit fit = Pareto.Smooth(arena, logWeights, weights, efficiency);
        Close.Relative(k, fit.K, 1e-8);
        Close.Relative(effective, fit.EffectiveCount, 1e-8);
        Close.Relative(mean, Vectors.Dot(weights, u), 1e-8);
    }

    [Fact]
    public void Ties_and_zeros_leave_weights_that_sum_to_one_in_their_old_order() =>
        Gen.OneOf(Gen.Const(double.NegativeInfinity), Gen.Const(1.0), Gen.Double[-900, 5], Gen.Double[-2, 2])
            .Array[0, 200].Holds(300, some =>
        {
            using var arena = new Arena();
            double[] before = [0.5, .. some], after = [.. before], weights = new double[before.Length];
            Assert.False(double.IsNaN(Pareto.Smooth(arena, after, weights).K));
            Close.Absolute(1, weights.Sum(), 1e-12);
            Close.Vectors(weights, [.. after.Select(Math.Exp)], 1e-12);
            double[] ordered = [.. before.Zip(weights).Order().Select(pair => pair.Second)];
            Assert.All(ordered.Zip(ordered.Skip(1)), pair => Assert.True(pair.First <= pair.Second * (1 + 1e-12)));
        });
}
