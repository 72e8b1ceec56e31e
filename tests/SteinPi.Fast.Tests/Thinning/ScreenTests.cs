using CsCheck;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Thinning;
using static SteinPi.Tests.ThinningFixtures;

namespace SteinPi.Tests;

/// <summary>The screen against the plain double-precision loop.</summary>
public class ScreenTests
{
    private static readonly SteinKernel[] s_kernels = [SteinKernel.Langevin(), SteinKernel.Kgm(3)];

    // Whether the screen must last to the end: an exact answer from the fallback alone would prove nothing about it.
    private static readonly Dictionary<string, (Func<Draws> Draws, Geometry Geometry, bool Lasts)> s_cases = new()
    {
        ["whitened"] = (() => Fixtures.Gaussian(3001, 10, seed: 1), Geometry.Whitened(), true),
        ["dense precision"] = (() => Fixtures.Gaussian(3000, 7, seed: 2, repeats: 0.3), Fixtures.RandomGeometry(7, 2), true),
        ["burn-in"] = (() => WithBurnIn(Fixtures.Gaussian(3000, 6, seed: 3), 100, 1e6), Identity(6), true),
        ["burn-in beyond floats"] = (() => WithBurnIn(Fixtures.Gaussian(3000, 6, seed: 4), 50, 1e17), Identity(6), true),
        ["burn-in in the geometry"] = (() => WithBurnIn(Fixtures.Gaussian(3000, 4, seed: 5), 300, 1e6), Geometry.Whitened(), false),
        ["scores of 1e6"] = (() => Scaled(Fixtures.Gaussian(3000, 8, seed: 6), 1e-6), Identity(8), false),
        ["scores of 1e30"] = (() => Scaled(Fixtures.Gaussian(500, 3, seed: 7), 1e-30), Identity(3), false),
        ["scores of 1e-30"] = (() => Scaled(Fixtures.Gaussian(500, 3, seed: 7), 1, 1e-30), Identity(3), false),
        ["far from the centre"] = (() => Shifted(Fixtures.Gaussian(2000, 5, seed: 8), 1e4), Identity(5), false),
        ["near ties"] = (() => Twins(Fixtures.Gaussian(2000, 8, seed: 9), x => x * (1 + 1e-13)), Geometry.Whitened(), true),
        ["exact ties"] = (() => Twins(Fixtures.Gaussian(2000, 8, seed: 10), x => -x), Identity(8), true),
        ["one dimension"] = (() => Fixtures.Gaussian(5000, 1, seed: 11), Geometry.Whitened(), false),
    };

    public static TheoryData<string> Cases => [.. s_cases.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_picks_and_their_sum_are_the_plain_loops_to_the_bit(string name)
    {
        Draws draws = s_cases[name].Draws();
        foreach (int bits in new[] { 128, 256, 512 })
        {
            foreach (SteinKernel kernel in s_kernels)
            {
                var options = new ThinOptions { Kernel = kernel, Geometry = s_cases[name].Geometry, Distinct = bits == 128 };
                int made = AssertSamePicks(draws, 50, options, bits);
                Assert.True(made == 50 || !s_cases[name].Lasts, $"{kernel} at {bits} bits fell back after {made} picks");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_objective_stays_within_its_bounds(string name)
    {
        Draws draws = s_cases[name].Draws();
        foreach (SteinKernel kernel in s_kernels)
        {
            AssertBounded(draws, 40, new() { Kernel = kernel, Geometry = s_cases[name].Geometry }, (int)Simd.Widest);
        }
    }

    [Fact]
    public void Bounds_and_picks_hold_at_any_shape_and_scale() =>
        Gen.Select(Gen.Int[1, 600], Gen.Int[1, 20], Gen.Double[-7, 4], Gen.Double[-3, 3], Gen.Int[0, 4], Gen.Int[0, 2]).Holds(
            100,
            shape =>
            {
                var (n, d, spread, steepness, order, width) = shape;
                Draws draws = Scaled(Fixtures.Gaussian(n, d, seed: n), Math.Pow(10, spread), Math.Pow(10, steepness));
                var options = new ThinOptions
                {
                    Kernel = order == 0 ? SteinKernel.Langevin() : SteinKernel.Kgm(order),
                    Geometry = n % 2 == 0 ? Fixtures.RandomGeometry(d, d) : Identity(d),
                };
                AssertBounded(draws, 12, options, 128 << width);
                AssertSamePicks(draws, 12, options, 128 << width);
            });

    [Fact]
    public void Many_picks_stay_exact() =>
        Assert.InRange(AssertSamePicks(Fixtures.Gaussian(12_000, 12, seed: 12), 1500, new(), 256), 1000, 1500);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Large_inputs_take_the_screen_and_hold_less_memory_than_themselves(int threads)
    {
        Draws draws = Fixtures.Gaussian(150_000, 10, seed: 13);
        var options = new ThinOptions { Threads = threads };
        using Workspace screened = new(), plain = new();
        int[] actual = new int[30], expected = new int[30];
        double ksd = screened.Thin(draws.View, actual, options).Ksd;
        PointSet points = PackedDraws.Create(plain.Context, draws.View, options).Points;
        Assert.Equal(Math.Sqrt(Greedy.Pick(plain.Context, points, expected, distinct: false)) / 30, ksd);
        Assert.Equal(expected, actual);
        Assert.InRange(screened.Context.Arena.ReservedBytes, 1, 2L * draws.Points.Length * sizeof(double));
    }

    private static int AssertSamePicks(Draws draws, int count, ThinOptions options, int bits)
    {
        using var context = new Context { Width = (SimdWidth)bits };
        PackedDraws packed = PackedDraws.Create(context, draws.View, options);
        int[] expected = new int[count], actual = new int[count];
        double sum = Greedy.Pick(context, packed.Points, expected, options.Distinct);
        (int Made, double Sum) screened =
            ScreenedGreedy.Pick(context, packed.Points.Frame, draws.View, packed.Rows.FirstRows, actual, options.Distinct);
        Assert.Equal(sum, Greedy.Pick(context, packed.Points, actual, options.Distinct, start: screened));
        Assert.Equal(expected, actual);
        return screened.Made;
    }

    /// <summary>Every other pick is the same point, whose rounding errors add up instead of cancelling.</summary>
    private static void AssertBounded(Draws draws, int count, ThinOptions options, int bits)
    {
        using var context = new Context { Width = (SimdWidth)bits };
        PackedDraws packed = PackedDraws.Create(context, draws.View, options);
        PointSet points = packed.Points;
        var screen = new Screen(context, points.Frame, draws.View, packed.Rows.FirstRows, count);
        var objective = new GreedyObjective(context, points);
        Block<double> probe = context.Arena.Take<double>(points.Layout.ProbeLength);
        (int best, double sum) = (objective.Add(default), 0);
        for (int t = 0; t < count; t++)
        {
            int pick = t % 2 == 0 ? best : points.Count - 1;
            sum += objective.Values[pick];
            points.Probe(pick, probe);
            best = objective.Add(probe);
            if (!screen.TryAdd(points.Layout, probe, sum))
            {
                return;
            }

            for (int state = 0; state < points.Count; state++)
            {
                if (!(screen.LeastObjective(state) <= objective.Values[state]))
                {
                    Assert.Fail($"After {t + 1} picks, state {state} has {objective.Values[state]}, below {screen.LeastObjective(state)}.");
                }
            }
        }
    }

    private static FittedGeometry Identity(int d) =>
        new([.. Enumerable.Range(0, d * d).Select(i => i % (d + 1) == 0 ? 1.0 : 0)], new double[d]);

    private static Draws Scaled(Draws draws, double spread, double steepness = 1) =>
        new(Map(draws.Points, x => x * spread), Map(draws.Scores, s => s * steepness / spread), draws.Dimension);

    private static Draws Shifted(Draws draws, double shift) => new(Map(draws.Points, x => x + shift), draws.Scores, draws.Dimension);

    private static Draws Twins(Draws draws, Func<double, double> twin) => new(
        (double[])[.. draws.Points.Span, .. Map(draws.Points, twin)],
        (double[])[.. draws.Scores.Span, .. Map(draws.Scores, twin)],
        draws.Dimension);

    private static double[] Map(ReadOnlyMemory<double> values, Func<double, double> map) => [.. values.ToArray().Select(map)];
}
