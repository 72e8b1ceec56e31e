using System.IO.Compression;
using SteinPi.IO;

namespace SteinPi.Tests;

public class ArrayTests : Scratch
{
    private static readonly double[] s_values = Samples.Counting(12);

    [Theory]
    [InlineData("<f8", 1, 16)]
    [InlineData(">f8", 2, 64)]
    [InlineData("<f4", 3, 64)]
    [InlineData(">f4", 1, 64)]
    [InlineData("<f2", 1, 64)]
    [InlineData(">i2", 1, 64)]
    [InlineData("<i8", 1, 64)]
    public void Every_type_and_version_is_read(string type, int version, int alignment)
    {
        double[] values = [1, -2, 300, 4];
        byte[] Encode(double value) => type[1..] switch
        {
            "f8" => BitConverter.GetBytes(value),
            "f4" => BitConverter.GetBytes((float)value),
            "f2" => BitConverter.GetBytes((Half)value),
            "i2" => BitConverter.GetBytes((short)value),
            _ => BitConverter.GetBytes((long)value),
        };
        byte[] data = [.. values.SelectMany(value => type[0] == '>' ? Encode(value).Reverse() : Encode(value))];
        Assert.Equal(values, Read(Save(Samples.Npy($"'{type}'", "(2L, 2L)", data, false, version, alignment))).Points.ToArray());
    }

    [Theory]
    [InlineData("(12,)", false, 1, 1, new[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 })]
    [InlineData("(4, 3)", true, 3, 1, new[] { 0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11 })]
    [InlineData("(2, 3, 2)", false, 2, 2, new[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 })]
    [InlineData("(2, 3, 2)", true, 2, 2, new[] { 0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11 })]
    public void Every_shape_and_order_is_read(string shape, bool isFortranOrder, int dimension, int chains, int[] order)
    {
        DrawsTable table = Read(Save(Gzip(Samples.Npy(shape, s_values, isFortranOrder))));
        Assert.Equal((dimension, chains), (table.Dimension, table.Info.ChainLengths.Count));
        Assert.Equal(order.Select(i => s_values[i]), table.Points.ToArray());
    }

    [Theory]
    [InlineData("'|O'", "(12,)", "Python objects")]
    [InlineData("'<c16'", "(6,)", "'<c16'")]
    [InlineData("'<f8'", "(13,)", "cut off")]
    [InlineData("'<f8'", "(11,)", "more data")]
    [InlineData("'<f8'", "(0, 3)", "no draws")]
    [InlineData("'<f8'", "(1, 2, 3, 2)", "Reshape")]
    [InlineData("'<f8'", "(-4, 3)", "damaged")]
    [InlineData("'<f8'", "(4611686018427387904, 4)", "claims the shape")]
    [InlineData("'<f8'", "(1, 4294967297)", "limit")]
    public void A_bad_array_is_refused_plain_or_gzipped(string type, string shape, string cause)
    {
        byte[] npy = Samples.Npy(type, shape, new byte[96]);
        Refused(() => Read(Save(npy)), cause);
        Refused(() => Read(Save(Gzip(npy))), cause);
    }

    [Fact]
    public void A_value_that_is_not_finite_is_named_by_row_and_column() =>
        Refused(() => Read(Save(Samples.Npy("(2, 2)", [1, 2, double.NaN, 4]))), "row 2, column 1");

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void An_archive_gives_draws_scores_and_log_densities_by_their_names(CompressionLevel level)
    {
        double[] scores = Samples.Gaussian(12);
        string path = Save(Samples.Npz(
            level,
            ("grad", Samples.Npy("(2, 3, 2)", scores)),
            ("theta", Samples.Npy("(2, 3, 2)", s_values)),
            ("logp", Samples.Npy("(2, 3)", s_values[..6]))));
        DrawsTable table = Read(path, new() { RequireLogDensities = true, Skip = 2 });
        Assert.Equal([4.5, 5.5, 10.5, 11.5], table.Points.ToArray());
        Assert.Equal([.. scores[4..6], .. scores[10..]], table.Scores.ToArray());
        Assert.Equal([2.5, 5.5], table.LogDensities.ToArray());
    }

    [Fact]
    public void Arrays_with_other_names_are_chosen_after_a_colon()
    {
        string path = Save(Samples.Npz(CompressionLevel.Optimal, ("arr_0", Samples.Npy("(1,)", [1])), ("arr_1", Samples.Npy("(1,)", [2]))));
        Refused(() => Read(path), "'arr_0', 'arr_1'", ":NAME");
        DrawsTable table = ReadPair(path + ":arr_0", path + ":arr_1");
        Assert.Equal((1, 2), (table.Points.Span[0], table.Scores.Span[0]));
    }

    [Fact]
    public void An_ArviZ_posterior_is_flattened_with_its_chains()
    {
        DrawsTable table = Read(Save(Samples.ArviZ(hasGradients: false)), NoScores with { Skip = 2, RequireLogDensities = true });
        Assert.Equal(["k", "z[1,1]", "z[1,2]", "z[2,1]", "z[2,2]"], table.Info.Names);
        Assert.Equal([3, 8.5, 9.5, 10.5, 11.5, -6, 20.5, 21.5, 22.5, 23.5], table.Points.ToArray());
        Assert.Equal([2.5, 5.5], table.LogDensities.ToArray());
        Assert.Equal(ParameterSpace.Constrained, table.Info.Space);
    }

    [Fact]
    public void Stored_gradients_come_with_the_unconstrained_draws_and_picks_carry_over()
    {
        string path = Save(Samples.ArviZ(hasGradients: true));
        DrawsTable table = Read(path, new());
        Assert.Equal(s_values, table.Points.ToArray());
        Assert.Equal(s_values.Select(value => -value), table.Scores.ToArray());
        Assert.Equal(ParameterSpace.Unconstrained, table.Info.Space);
        Assert.Equal([-6, 20.5, 21.5, 22.5, 23.5], DrawsFile.ReadMatching([path], table.Info, [5]).Values.ToArray());
    }

    [Fact]
    public void The_ArviZ_example_is_read()
    {
        string path = Prerequisite.Shared("formats/arviz/centered_eight.nc");
        DrawsTable table = Read(path, NoScores with { ModelParameters = ["mu", "tau", "theta.8"] });
        Assert.Equal([500, 500, 500, 500], table.Info.ChainLengths);
        Assert.Equal(["mu", "tau", "theta[8]"], table.Info.Names);
        Assert.Equal([3.404463914425419, 4.46124595605749, 1.2950505998877757], table.Points[^3..].ToArray());
        Refused(() => Read(path, new()), "--model");
    }
}
