using System.Globalization;
using System.Text;
using SteinPi.IO;

namespace SteinPi.Tests;

public class PlainTableTests : Scratch
{
    private static readonly double[] s_values = [-3, 3, 1.5, -0.25, 0.002, 40];

    [Theory]
    [InlineData("a,b\n-3,3\n1.5,-0.25\n2e-3,40\n")]
    [InlineData("\uFEFFa,b\r\n-3,3\r\n1.5,-0.25\r\n2e-3,40")]
    [InlineData("a,b\r-3,3\r1.5,-0.25\r2e-3,40\r")]
    [InlineData("a,b\r\r\n-3,3\r\r\n  \n1.5,-0.25\n# note\n2e-3,40\n,\n\n")]
    [InlineData("a\tb\n-3\t3\n1.5\t-0.25\n2e-3\t40\n")]
    [InlineData("   a      b\n  -3      3 \n 1.5 \t-0.25\n2e-3     40\n")]
    [InlineData("a|b\n-3|3\n1.5|-0.25\n2e-3|40\n")]
    [InlineData("a;b\n-3;3\n1,5;-0,25\n0,002;40\n")]
    [InlineData("a\tb\n-3\t3\n1,5\t-0,25\n0,002\t40\n")]
    [InlineData("a b\n-3 3\n1,5 -0,25\n0,002 40\n")]
    [InlineData("a,b\n-3,3\n\"1,5\",\"-0,25\"\n\"0,002\",40\n")]
    [InlineData("\"a\",\"b\"\n\"-3\",\"3\"\n\"1.5\",\"-0.25\"\n\"2e-3\",\"40\"\n")]
    [InlineData("a , b \n-3 , 3\n1.5, -0.25\n2e-3, 40\n")]
    [InlineData("a,b,\n-3,3,\n1.5,-0.25,\n2e-3,40,\n")]
    [InlineData("sep=;\na;b\n-3;3\n1.5;-0.25\n2e-3;40\n")]
    [InlineData("Draws, run 3\n\na,b\n-3,3\n1.5,-0.25\n2e-3,40\n")]
    [InlineData("Exported,2024-01-05\nRows,3\n,\na,b\n-3,3\n1.5,-0.25\n2e-3,40\n")]
    [InlineData("```csv\na,b\n-3,3\n1.5,-0.25\n2e-3,40\n```\n")]
    [InlineData("# a b\n-3.0e+00 3.0e+00\n1.5e+00 -2.5e-01\n2.0e-03 4.0e+01\n")]
    [InlineData("\"\",\"a\",\"b\"\n\"1\",-3,3\n\"2\",1.5,-0.25\n\"3\",2e-3,40\n")]
    [InlineData("\"\";\"a\";\"b\"\n\"1\";-3;3\n\"2\";1,5;-0,25\n\"3\";2e-3;40\n")]
    [InlineData("\"a\" \"b\"\n\"1\" -3 3\n\"2\" 1.5 -0.25\n\"3\" 2e-3 40\n")]
    [InlineData("Unnamed: 0,a,b\n0,-3,3\n1,1.5,-0.25\n2,2e-3,40\n")]
    [InlineData("iteration,a,b,note\n10,-3,3,ok\n20,1.5,-0.25,\n30,2e-3,40,\"so, so\"\n")]
    [InlineData("a,b,.chain,.iteration,.draw\n-3,3,1,1,1\n1.5,-0.25,1,2,2\n2e-3,40,1,3,3\n")]
    public void A_named_table_reads_the_same_however_it_was_saved(string text)
    {
        DrawsTable table = Read(Save(text));
        Assert.Equal(["a", "b"], table.Info.Names);
        Assert.Equal(s_values, table.Points.ToArray());
    }

    [Theory]
    [InlineData("-3,3\n1.5,-0.25\n2e-3,40\n")]
    [InlineData("-3,3,\n1.5,-0.25,\n2e-3,40,\n")]
    [InlineData("My draws\n-3,3\n1.5,-0.25\n2e-3,40\n")]
    [InlineData("Draws of run 3\n-3 3\n1.5 -0.25\n2e-3 40\n")]
    [InlineData("Run 3\n\n-3 3\n1.5 -0.25\n2e-3 40\n")]
    [InlineData("# written on Monday\n-3 3\n1.5 -0.25\n2e-3 40\n")]
    [InlineData(",0,1\n0,-3,3\n1,1.5,-0.25\n2,2e-3,40\n")]
    [InlineData(",index,0,1\n0,0,-3,3\n1,1,1.5,-0.25\n2,2,2e-3,40\n")]
    [InlineData("0,1\n-3,3\n1.5,-0.25\n2e-3,40\n")]
    public void So_does_a_table_without_names(string text)
    {
        DrawsTable table = Read(Save(text));
        Assert.False(table.Info.HasNames);
        Assert.Equal(["x1", "x2"], table.Info.Names);
        Assert.Equal(s_values, table.Points.ToArray());
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-16", false)]
    [InlineData("latin1", false)]
    public void Encodings_are_recognised(string name, bool isMarked)
    {
        var encoding = Encoding.GetEncoding(name);
        DrawsTable table = Read(Save([.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes("\"µ[1,2]\",é\r\n1.5,2\r\n")]));
        Assert.Equal(["µ[1,2]", "é"], table.Info.Names);
        Assert.Equal([1.5, 2], table.Points.ToArray());
        Assert.Equal(name == "latin1", table.Info.Warnings.Any(warning => warning.Contains("--encoding")));
    }

    [Fact]
    public void A_code_page_can_be_named()
    {
        string path = Save([0xEC, 0xFE, .. "\n1.5\n"u8]);
        Assert.Equal(["мю"], Read(path, NoScores with { Encoding = "cp1251" }).Info.Names);
        Assert.Throws<ArgumentException>(() => Read(path, NoScores with { Encoding = "klingon" }));
    }

    [Fact]
    public void The_locale_has_no_say()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        Assert.Equal([1.5, 1.5e-322], Read(Save("+1.5,1.5e-322\n")).Points.ToArray());
    }

    [Fact]
    public void An_unnamed_index_is_dropped_only_when_it_cannot_be_chance()
    {
        double[] rows = [.. Samples.Gaussian(30).SelectMany((value, i) => new[] { i, value })];
        Assert.Equal(Samples.Gaussian(30), Read(Save(Samples.Csv(rows, 2))).Points.ToArray());
        Assert.Equal(rows[..6], Read(Save(Samples.Csv(rows[..6], 2))).Points.ToArray());
    }

    [Fact]
    public void One_column_with_decimal_commas_needs_an_option()
    {
        string path = Save("0,0625\n-1,5\n");
        Refused(() => Read(path), "line 2", "--decimal", "--delimiter");
        Assert.Equal([0.0625, -1.5], Read(path, NoScores with { DecimalMark = ',' }).Points.ToArray());
        Assert.Equal([0, 625, -1, 5], Read(path, NoScores with { Delimiter = ',' }).Points.ToArray());
    }

    [Fact]
    public void The_header_option_settles_a_first_line_of_numbers()
    {
        string path = Save("0,1\n0.5,1.5\n");
        Assert.Contains("--header no", Assert.Single(Read(path).Info.Warnings));
        Assert.Equal([0, 1, 0.5, 1.5], Read(path, NoScores with { Header = false }).Points.ToArray());
        Assert.Equal(["7", "9"], Read(Save("7,9\n0.5,1.5\n"), NoScores with { Header = true }).Info.Names);
    }

    [Theory]
    [InlineData("a,b\n1.5,2\n3,NaN\n", "line 3, column 2 ('b')", "--columns")]
    [InlineData("a,b\n1.5,2\n\n-inf,4\n", "line 4, column 1", "infinite")]
    [InlineData("a,b\n1.5,NA\n3,4\n", "line 2, column 2", "missing")]
    [InlineData("a,b\n1.5,2\n,4\n", "line 3, column 1", "missing")]
    [InlineData("a,b\n1.5,\n3,\n", "line 2, column 2", "missing")]
    [InlineData("a,b\n#DIV/0!,2\n3.5,4\n", "line 2, column 1", "missing")]
    [InlineData("a,b\nabout 1.5,2\n3,4\n", "line 2, column 1", "'about 1.5' is not a number")]
    [InlineData("a,b,c\n1.5,oops,2\n", "line 2, column 2", "'oops' is not a number")]
    [InlineData("about 1.5,2\n3.5,4\n", "line 1, column 1", "--header")]
    [InlineData("a\nabout 1.5\n2.5\n3.5\n", "line 2, column 1", "not a number")]
    [InlineData("a,b\n1.5,2\n3", "line 3, column 2", "cut off")]
    [InlineData("1.5,2\n3,4,5\n6,7\n", "line 2, column 3", "3 cells")]
    [InlineData("1.5\n3,4.5\n6,7\n", "line 1, column 2", "1 cell")]
    [InlineData("a,b,c\n1.5,2\n3,4\n", "line 2, column 3", "2 cells")]
    [InlineData("a,b\n1.5,2\n3,4e", "line 3, column 2", "'4e'")]
    [InlineData("a;b\n1.234,5;2,5\n3,5;4,5\n", "line 2, column 1", "thousands")]
    [InlineData("a,b\n1.5,2\na,b\n3,4\n", "line 3", "repeated")]
    [InlineData("a,b\n", "no draws", "line 1")]
    [InlineData("\n\n", "empty", "no draws")]
    [InlineData("a\0\0b", "line 1", "not text")]
    [InlineData("{\"draws\": [1, 2]}", "JSON", "CSV")]
    public void A_bad_table_is_refused_with_the_place_and_the_cause(string text, string place, string cause) =>
        Refused(() => Read(Save(text)), "draws.csv", place, cause);

    [Theory]
    [InlineData(1, "\n")]
    [InlineData(4, "\r\n")]
    public void A_file_of_many_buffers_reads_exactly_and_reports_its_first_error(int threads, string lineEnd)
    {
        double[] values = Samples.Gaussian(150_000);
        string[] lines = Samples.Csv(values, 3).Split('\n');
        ReadOptions options = NoScores with { Threads = threads };
        DrawsTable table = Read(Save(string.Join(lineEnd, lines)), options);
        Assert.True(values.AsSpan().SequenceEqual(table.Points.Span));
        Assert.EndsWith("line 50000", table.Info.Describe(49_999));

        (lines[20_000], lines[25_000]) = ("1,x,3", "1,2");
        Refused(() => Read(Save(string.Join(lineEnd, lines)), options), "line 20001, column 2");
    }

    [Fact]
    public void A_row_may_be_longer_than_a_buffer()
    {
        double[] values = Samples.Gaussian(240_000);
        Assert.True(values.AsSpan().SequenceEqual(Read(Save(Samples.Csv(values, 120_000))).Points.Span));
    }
}
