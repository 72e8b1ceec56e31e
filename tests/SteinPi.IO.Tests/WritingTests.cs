using System.Text;
using CsCheck;
using SteinPi.IO;

namespace SteinPi.Tests;

public class WritingTests : Scratch
{
    private static readonly DrawOrigin[] s_origins = [new(2, 1, 7), new(0, 0, 5), new(2, 1, 7)];
    private static readonly double[] s_weights = [0.25, 0.5, 0.25];

    [Fact]
    public void A_CSV_file_has_the_columns_that_R_expects_and_no_formula()
    {
        DrawsWriter.Write(PathOf("kept.csv"), ["Z[1,2]", "=SUM(A1)"], new[] { 0.1, double.NegativeInfinity }, [new(2, 1, 7)]);
        Assert.Equal("\"Z[1,2]\",'=SUM(A1),.chain,.iteration,.draw,.log_weight\n0.1,-Inf,2,8,3,0\n", File.ReadAllText(PathOf("kept.csv")));
    }

    [Theory]
    [InlineData("kept.csv")]
    [InlineData("kept.NPY")]
    [InlineData("kept.npz")]
    public void Any_names_and_finite_values_read_back_exactly(string file) =>
        Gen.Select(
            Gen.OneOf("mu", "Z[1,2]", "=1+1", "-x", "@a", "'=b", "a \"b\"", "#c", "# d", "µ;é", "it's", "a\\b", "12", "nan").Array[1, 4],
            Gen.Double.Where(double.IsFinite).Array[12]).Holds(200,
            input =>
            {
                (string[] names, double[] values) = ([.. input.Item1.Distinct()], input.Item2);
                DrawsWriter.Write(PathOf(file), names, values.AsMemory(0, 3 * names.Length), s_origins, s_weights);
                DrawsTable table = Read(PathOf(file));
                Assert.Equal(names, table.Info.Names);
                Assert.Equal(values[..(3 * names.Length)], table.Points.ToArray());
                Assert.True(table.Info.HasWeights);
            });

    [Fact]
    public void Equal_weights_give_a_bare_array_in_the_layout_that_NumPy_writes()
    {
        DrawsWriter.Write(PathOf("kept.npy"), ["a", "b"], Samples.Counting(6), s_origins);
        Assert.Equal(Samples.Npy("(3, 2)", Samples.Counting(6)), File.ReadAllBytes(PathOf("kept.npy")));
    }

    [Theory]
    [InlineData(300, "theta.1")]
    [InlineData(600, "draws[1]")]
    public void Records_never_have_a_longer_header_than_NumPy_takes(int width, string firstName)
    {
        double[] values = Samples.Gaussian(3 * width);
        DrawsWriter.Write(PathOf("kept.npy"), [.. Enumerable.Range(1, width).Select(i => $"theta.{i}")], values, s_origins, s_weights);
        Assert.InRange(BitConverter.ToUInt16(File.ReadAllBytes(PathOf("kept.npy")), 8), 1, 10_000);
        DrawsTable table = Read(PathOf("kept.npy"));
        Assert.Equal(firstName, table.Info.Names[0]);
        Assert.Equal(values, table.Points.ToArray());
    }

    [Theory]
    [InlineData("kept.csv")]
    [InlineData("kept.npy")]
    [InlineData("kept.npz")]
    public void Written_weights_return_to_the_draws_that_they_came_from(string file)
    {
        DrawsInfo original = Read(Save("0.5\n1.5\n2.5\n3.5\n")).Info;
        DrawsWriter.Write(PathOf(file), ["x"], new[] { 2.5, 0.5, 2.5 }, s_origins, s_weights);
        Close.Vectors([0.5, 0, 0.5, 0], DrawsFile.ReadWeights(PathOf(file), original), 1e-15);
        Close.Vectors(s_weights, DrawsFile.ReadWeights(PathOf(file), Read(PathOf(file)).Info), 1e-15);
        Refused(() => DrawsFile.ReadWeights(PathOf(file), Read(Save("0.5\n1.5\n")).Info), "no draw 3");
    }

    [Fact]
    public void A_bare_column_of_weights_is_checked_and_normalised()
    {
        DrawsInfo draws = Read(Save("9.5\n0.5\n1.5\n"), NoScores with { Skip = 1 }).Info;
        double[] Weights(string text) => DrawsFile.ReadWeights(Save(text, "weights.txt"), draws);
        Assert.Equal([0.25, 0.75], Weights("1\n3\n"));
        Assert.Equal([0.25, 0.75], Weights("w\n8\n1\n3\n"));
        Assert.Equal([0, 1], Weights(".log_weight\n-Inf\n-2000\n"));
        Refused(() => Weights("1\n-3\n"), "line 2", "negative");
        Refused(() => Weights("0\n0\n"), "positive");
        Refused(() => Weights("1\n"), "1 weight for 2 draws");
    }

    [Theory]
    [InlineData("2,0\n0,1\n", new double[] { 2, 0, 0, 1 })]
    [InlineData("0,1\n1.5,2\n", new double[] { 0, 1, 1.5, 2 })]
    [InlineData(",a,b\na,2,0.5\nb,0.5,1\n", new[] { 2, 0.5, 0.5, 1 })]
    [InlineData("10000,2500\n2500,40000\n", new double[] { 10000, 2500, 2500, 40000 })]
    public void A_matrix_is_read_as_it_stands(string text, double[] values)
    {
        NumericTable table = NumericTable.Read(Save(text));
        Assert.Equal((2, 2), (table.Rows, table.Columns));
        Assert.Equal(values, table.Values.ToArray());
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = Save("old");
        Assert.Throws<TimeoutException>(() => OutputFile.Write(path, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new TimeoutException();
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    [Fact]
    public void An_output_that_is_an_input_or_cannot_be_written_is_refused_beforehand()
    {
        string input = Save("1.5\n");
        Assert.Throws<ArgumentException>(() => DrawsWriter.Check(Path.Combine(Folder, ".", "draws.csv"), [input]));
        Assert.Throws<ArgumentException>(() => OutputFile.Check(input, [input + ":part"]));
        Assert.Throws<ArgumentException>(() => DrawsWriter.Check(PathOf("kept.txt"), [input]));
        Assert.Throws<IOException>(() => DrawsWriter.Check(PathOf("absent/kept.csv"), [input]));
        Assert.Throws<IOException>(() => OutputFile.Check(Folder, [input]));
        DrawsWriter.Check(PathOf("kept.csv"), [input, "-"]);
        Assert.Single(Directory.GetFiles(Folder));
    }

    [Fact]
    public void Symbolic_links_are_followed_in_the_check_and_in_the_write()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows needs a privilege to make links");
        string input = Save("1.5\n");
        File.CreateSymbolicLink(PathOf("link.csv"), "draws.csv");
        Directory.CreateSymbolicLink(PathOf("here"), Folder);
        Assert.Throws<ArgumentException>(() => OutputFile.Check(PathOf("here/link.csv"), [input]));
        Assert.Throws<ArgumentException>(() => OutputFile.Check(input, [PathOf("link.csv")]));
        OutputFile.Write(PathOf("link.csv"), stream => stream.Write(Encoding.UTF8.GetBytes("new")));
        Assert.Equal("new", File.ReadAllText(input));
    }
}
