using CsCheck;

namespace SteinPi.Tests;

public class WassersteinTests
{
    private static readonly Gen<int> s_units = Gen.OneOf(Gen.Int[1, 50], Gen.Const(32), Gen.Const(64));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Fixtures.Widths), MemberType = typeof(Fixtures))]
    public void Matches_a_linear_programme(int bits)
    {
        // From SciPy 1.10.1's linprog (HiGHS dual simplex) on all n·m variables.
        using Workspace workspace = Fixtures.WorkspaceAt(bits);
        foreach ((int n, int m, int d, double expected) in new[] { (150, 400, 2, 0.24066679268117563), (200, 300, 7, 0.6686738133706839) })
        {
            Draws first = Of([.. Residues(n * d, 31).Select(x => x * x)], d), second = Of(Residues(m * d, 57), d);
            Close.Relative(expected, workspace.Wasserstein(first.View, second.View, Cycle(n, 7), Cycle(m, 5), null, Token), 1e-11);
            Close.Relative(expected, workspace.Wasserstein(second.View, first.View, Cycle(m, 5), Cycle(n, 7), null, Token), 1e-11);
        }

        static double[] Residues(int count, long factor) =>
            [.. Enumerable.Range(0, count).Select(i => (factor * i + 7) * i % 1009 / 1009.0)];
    }

    [Fact]
    public void Matches_an_assignment_of_unit_masses() =>
        Gen.Select(Gen.Int[1, 45], Gen.Int[1, 45], Gen.Int[1, 5], s_units, Gen.Bool, Gen.Int).Holds(300, drawn =>
        {
            // A lattice brings repeated points and tied costs, and 32 or 64 units bring exactly tied flows.
            (int n, int m, int d, int units, bool onLattice, int seed) = drawn;
            var random = new Random(seed);
            (Draws first, double[] firstWeights, double[][] firstUnits) = Scatter(n);
            (Draws second, double[] secondWeights, double[][] secondUnits) = Scatter(m);
            Close.Absolute(Assignment.MeanDistance(firstUnits, secondUnits), Distance(first, second, firstWeights, secondWeights), 1e-11);

            (Draws, double[], double[][]) Scatter(int count)
            {
                double[] points = [.. Fixtures.Normals(count * d, random.Next()).Select(x => onLattice ? Math.Round(2 * x) : x)];
                int[] rows = [.. Enumerable.Range(0, units).Select(_ => random.Next(count))];
                double[] weights = [.. Enumerable.Range(0, count).Select(row => (double)rows.Count(other => other == row))];
                return (Of(points, d), weights, [.. rows.Select(row => points[(row * d)..((row + 1) * d)])]);
            }
        });

    [Fact]
    public void On_a_line_is_the_area_between_the_distribution_functions()
    {
        double[] x = Fixtures.Normals(300, 1), y = [.. Fixtures.Normals(700, 2).Select(Math.Exp)], weights = Cycle(300, 11);
        double total = weights.Sum(), area = 0, gap = 0, last = 0;
        foreach ((double at, double step) in x.Zip(weights.Select(w => w / total)).Concat(y.Select(at => (at, -1.0 / y.Length))).Order())
        {
            (area, gap, last) = (area + Math.Abs(gap) * (at - last), gap + step, at);
        }

        Close.Relative(area, Distance(Of(x, 1), Of(y, 1), weights), 1e-12);
        Close.Relative(area, Distance(Tilt(x), Tilt(y), weights), 1e-10);

        static Draws Tilt(double[] line) => Of([.. line.SelectMany(t => new[] { 0.6 * t, -0.8 * t })], 2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    public void A_translation_costs_its_length(double scale)
    {
        double[] points = [.. Fixtures.Normals(3 * 512, 3).Select(x => x * scale)], shift = [0.3, 0, -0.4];
        double[] moved = [.. points.Select((x, i) => x + shift[i % 3] * scale).Chunk(3).Reverse().SelectMany(point => point)];
        Close.Relative(0.5 * scale, Distance(Of(points, 3), Of(moved, 3)), 1e-10);
    }

    [Fact]
    public void Is_zero_between_a_sample_and_itself()
    {
        Draws draws = Fixtures.Gaussian(400, 4, 4, repeats: 0.4);
        Assert.Equal(0, Distance(draws, draws, Cycle(400, 3), Cycle(400, 3)));
        Assert.Equal(0, Distance(Of([7, 7, 7, 7], 2), Of([7, 7], 2)));
    }

    [Fact]
    public void Ignores_points_without_weight_however_far() =>
        Assert.Equal(5, Distance(Of([1e200, 0, 0, 0], 2), Of([3, 4], 2), [0, 1]));

    [Fact]
    public void Counts_a_repeated_pick_again()
    {
        Draws draws = Fixtures.Gaussian(20, 2, 5), reference = Fixtures.Gaussian(100, 2, 6);
        WeightedDraws picks = Stein.Thin(draws, 50, null, Token);
        Draws copies = Of([.. picks.Indices.SelectMany(row => draws.Points.Slice(2 * row, 2).ToArray())], 2);
        Close.Relative(Distance(copies, reference), Stein.WassersteinToReference(picks, reference, null, Token), 1e-11);
    }

    [Fact]
    public void Allocates_nothing_and_gives_the_same_bits_on_any_threads()
    {
        Draws first = Fixtures.Gaussian(300, 8, 7), second = Fixtures.Gaussian(700, 8, 8);
        (SteinOptions one, CancellationToken token) = (new() { Threads = 1 }, Token);
        using var workspace = new Workspace();
        double expected = workspace.Wasserstein(first.View, second.View, [], [], new() { Threads = 3 }, token);
        Assert.Equal(expected, workspace.Wasserstein(first.View, second.View, [], [], one, token));

        long before = GC.GetAllocatedBytesForCurrentThread();
        workspace.Wasserstein(first.View, second.View, [], [], one, token);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void Can_be_cancelled_midway()
    {
        using var source = new CancellationTokenSource();
        var options = new SteinOptions { Progress = new Canceller(source) };
        Assert.ThrowsAny<OperationCanceledException>(
            () => Stein.Wasserstein(Fixtures.Gaussian(200, 2, 9), Fixtures.Gaussian(200, 2, 10), [], [], options, source.Token));
    }

    [Fact]
    public void Names_the_argument_at_fault()
    {
        Draws good = Of([0, 1, 2, 3], 2);
        Assert.Throws<ArgumentException>("second", () => Distance(good, Of([0, 1, 2], 3)));
        Assert.Throws<ArgumentException>("first", () => Distance(Of([0, double.NaN], 2), good));
        Assert.Throws<ArgumentException>("firstWeights", () => Distance(good, good, [1]));
        Assert.Throws<ArgumentException>("firstWeights", () => Distance(good, good, [0, 0]));
        Assert.Throws<ArgumentException>("secondWeights", () => Distance(good, good, [], [2, -1]));
    }

    private static double Distance(Draws first, Draws second, double[] firstWeights = null, double[] secondWeights = null) =>
        Stein.Wasserstein(first, second, firstWeights, secondWeights, null, Token);

    private static Draws Of(double[] points, int d) => new(points, default, d);

    private static double[] Cycle(int count, int period) => [.. Enumerable.Range(0, count).Select(i => 1.0 + i % period)];

    private sealed class Canceller(CancellationTokenSource source) : IProgress<SteinProgress>
    {
        public void Report(SteinProgress value) => source.Cancel();
    }
}
