using CsCheck;
using MathNet.Numerics.Distributions;
using SteinPi.Diagnostics;
using SteinPi.Numerics;

namespace SteinPi.Tests;

public class MixingTests
{
    /// <summary>The expected values are those of ArviZ 0.23's rank R-hat and bulk ESS on the same series.</summary>
    [Theory]
    [InlineData(4, 1000, 0.5, 0, 0, 1.0077149090, 785.160264)]
    [InlineData(4, 501, 0.95, 0, 0, 1.0879591008, 50.330087)]
    [InlineData(2, 300, -0.9, 0, 0, 1.0337630268, 1037.479291)]
    [InlineData(3, 200, 0.3, 0.5, 0, 1.7366643422, 4.825698)]
    [InlineData(4, 200, 0.3, 0, 2, 1.3119246322, 276.797156)]
    [InlineData(2, 9, 0.5, 0, 0, 1.1006803444, 19.265920)]
    [InlineData(1, 400, 0.5, 0, 0, 0.9983832801, 86.371939)]
    [InlineData(2, 20000, 0.999, 0, 0, 1.1781537643, 10.288835)]
    public void Matches_ArviZ(int chains, int steps, double memory, double shift, double growth, double rHat, double ess)
    {
        (double actualRHat, double actualEss) = Measure(Series(chains, steps, memory, shift, growth), chains);
        Close.Relative(rHat, actualRHat, 1e-7, "R-hat");

        // Beyond lag 512 the autocorrelations are sampled, not all summed.
        Close.Relative(ess, actualEss, steps <= 1024 ? 1e-6 : 0.01, "ESS");
    }

    [Fact]
    public void A_constant_short_or_infinite_column_has_no_diagnostics()
    {
        Assert.Equal((double.NaN, double.NaN), Measure(new double[20], chains: 2));
        Assert.Equal((double.NaN, double.NaN), Measure([1, 2, 3, 4, 5, 6], chains: 2));
        Assert.Equal((double.NaN, double.NaN), Measure([1, 2, 3, 4, 5, double.PositiveInfinity], chains: 1));
    }

    [Fact]
    public void Chains_stuck_apart_have_a_huge_r_hat() => Assert.True(Measure([1, 1, 1, 1, 2, 2, 2, 2], chains: 2).RHat > 1e6);

    [Fact]
    public void The_normal_quantile_is_right_to_nine_digits() => Gen.Double[-20, -0.7].Holds(200, logTail =>
    {
        double tail = Math.Exp(logTail);
        Close.Relative(Normal.InvCDF(0, 1, tail), Numerics.Probit.Quantile(tail), 2e-9);
        Close.Relative(Normal.InvCDF(0, 1, 1 - tail), Numerics.Probit.Quantile(1 - tail), 2e-9);
    });

    private static (double RHat, double Ess) Measure(double[] values, int chains)
    {
        using var context = new Context();
        Mixing mixing = Mixing.Measure(context, values, 1, ChainLayout.Equal(context.Arena, chains, values.Length / chains));
        return (mixing.RHat[0], mixing.Ess[0]);
    }

    /// <summary>
    /// An autoregression that repeats a third of its values, driven by Lehmer's generator so that any language can rebuild it.
    /// </summary>
    private static double[] Series(int chains, int steps, double memory, double shift, double growth)
    {
        double[] values = new double[chains * steps];
        (long state, double x) = (1, 0);
        for (int i = 0; i < values.Length; i++)
        {
            state = state * 48271 % int.MaxValue;
            x = state % 3 == 0 ? x : memory * x + ((double)state / int.MaxValue - 0.5);
            values[i] = x * (1 + growth * (i / steps)) + shift * (i / steps);
        }

        return values;
    }
}
