using System.IO.Compression;
using SteinPi.IO;

namespace SteinPi.Tests;

public class AxisTests : Scratch
{
    [Theory]
    [InlineData(200, 16, 0.8, true, false)]
    [InlineData(20, 100, 0.8, true, false)]
    [InlineData(200, 16, 0.8, false, false)]
    [InlineData(20, 100, 0.8, false, false)]
    [InlineData(200, 16, -0.4, false, false)]
    [InlineData(60, 8, 0, true, true)]
    [InlineData(60, 8, 0, false, false)]
    public void The_axis_of_steps_is_found_by_the_values_or_else_by_the_shape(
        int steps, int chains, double persistence, bool stepsFirst, bool isGuessed)
    {
        double[] byChain = Samples.Gaussian(steps * chains);
        for (int i = 1; i < byChain.Length; i++)
        {
            byChain[i] += i % steps == 0 ? 0 : persistence * byChain[i - 1];
        }

        double[] stored = stepsFirst ? [.. byChain.Select((_, i) => byChain[(i % chains * steps) + (i / chains)])] : byChain;
        byte[] npy = Samples.Npy(stepsFirst ? $"({steps}, {chains}, 1)" : $"({chains}, {steps}, 1)", stored);
        DrawsTable table = Read(Save(Gzip(npy)), NoScores with { Skip = 5 });
        Assert.Equal(Enumerable.Repeat(steps - 5L, chains), table.Info.ChainLengths);
        Assert.Equal(
            table.Points.ToArray(),
            Enumerable.Range(0, table.Count).Select(i => table.Info.Locate(i)).Select(at => byChain[(at.Chain * steps) + at.Row]));
        Assert.Equal(isGuessed ? ["axes_guessed"] : [], Codes(table));
    }

    [Fact]
    public void An_option_settles_the_axes_and_weights_follow_their_skipped_draws()
    {
        string path = Save(Samples.Npy("(3, 2, 1)", Samples.Counting(6)));
        DrawsTable table = Read(path, NoScores with { FirstAxis = ArrayAxis.Step, Skip = 2 });
        Assert.Equal([4.5, 5.5], table.Points.ToArray());
        Assert.Equal([0.25, 0.75], DrawsFile.ReadWeights(Save(Samples.Npy("(3, 2)", [9, 9, 9, 9, 1, 3]), "weights.npy"), table.Info));
        Assert.Equal([5.5], DrawsFile.ReadMatching([path], table.Info, [1], new() { Skip = 2 }).Values.ToArray());
    }

    [Fact]
    public void Partners_must_agree_with_the_draws_axis_by_axis()
    {
        string draws = Save(Samples.Npy("(3, 2, 1)", Samples.Counting(6)));
        string Partner(string shape) => Save(Samples.Npy(shape, Samples.Counting(6)), "partner.npy");
        Refused(() => ReadPair(draws, Partner("(2, 3, 1)")), "(2, 3)", "(3, 2)");
        Refused(() => Read(draws, NoScores with { LogDensityFiles = [Partner("(2, 3)")] }), "(2, 3)");
        Refused(() => DrawsFile.ReadWeights(Partner("(2, 3)"), Read(draws).Info), "(2, 3)");
        Refused(() => DrawsFile.ReadMatching([Partner("(2, 3, 1)")], Read(draws).Info, [0]), "(2, 3)");
        Assert.Equal(6, ReadPair(draws, Partner("(6, 1)")).Count);
    }

    [Theory]
    [InlineData("(6,)", "(6, 2)", 1)]
    [InlineData("(2, 3)", "(2, 3, 2)", 2)]
    public void An_archive_s_variables_are_joined_on_request_and_never_dropped_in_silence(string scalar, string vector, int chains)
    {
        string path = Save(Samples.Npz(
            CompressionLevel.Optimal,
            ("mu", Samples.Npy(scalar, [-1, -2, -3, -4, -5, -6])),
            ("x", Samples.Npy(vector, Samples.Counting(12))),
            ("seed", Samples.Npy("()", [7]))));
        Refused(() => Read(path), ":mu,x");
        DrawsTable table = Read($"{path}:mu,x");
        Assert.Equal(["mu", "x[1]", "x[2]"], table.Info.Names);
        Assert.Equal([-6, 10.5, 11.5], table.Points[^3..].ToArray());
        Assert.Equal(chains, table.Info.ChainLengths.Count);
        Assert.Contains("2 arrays ('mu', 'seed')", Read($"{path}:x").Info.Summary);
    }
}
