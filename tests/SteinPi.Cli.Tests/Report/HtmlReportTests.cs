using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SteinPi.Cli.Report;

namespace SteinPi.Tests;

public partial class HtmlReportTests
{
    [Fact]
    public void The_page_has_every_part_and_the_weighted_moments()
    {
        ReportInput input = Input(100, 3, 2) with { Processed = new double[] { 0, 0, 0, 4, 8, 12 }, Weights = new[] { 0.75, 0.25 } };
        string page = HtmlReport.Render(input);
        Assert.Equal(3 + 3 + 1 + 3, CheckPlots(page));
        Assert.Contains("<td>2</td><td>3.4641</td></tr>", page);
        Assert.Contains("<li>Mind the gap.</li>", page);
        Assert.DoesNotMatch("<script|<link|<img|src=|href=", page);
    }

    [Fact]
    public void All_text_from_the_user_is_escaped()
    {
        const string Hostile = "</title><script>\"&";
        var curve = new KsdCurve(Hostile, [(1, 1), (2, 0.5)]);
        string page = HtmlReport.Render(Input(10, 2, 3) with
        {
            Title = Hostile,
            Names = [Hostile, Hostile],
            Facts = [(Hostile, Hostile)],
            Warnings = [Hostile],
            ProcessedLabel = Hostile,
            Curve = curve,
            Baseline = curve,
        });
        Assert.DoesNotContain("<script", page);
        Assert.Contains("&lt;/title&gt;&lt;script&gt;&quot;&amp;", page);
    }

    [Theory]
    [InlineData(1_000_000, 5)]
    [InlineData(3000, 600)]
    public void The_page_stays_under_3_MB(int rows, int dimension)
    {
        ReportInput input = Input(rows, dimension, rows / 10) with
        {
            Names = [.. Enumerable.Repeat(new string('<', 500), dimension)],
            ChainLengths = [.. Enumerable.Repeat((long)rows / 10, 10)],
        };
        Assert.InRange(Encoding.UTF8.GetByteCount(HtmlReport.Render(input)), 0, 3_000_000);
    }

    [Theory]
    [InlineData(new[] { 1.5, 0 })]
    [InlineData(new[] { 7, 0, 7, 0.0 })]
    [InlineData(new[] { 1e9, -1e308, 1e9 + 1e-7, 1e308 })]
    [InlineData(new[] { 1e9, 5e-324, 1e9 + 0.1, 0 })]
    [InlineData(new[] { double.NaN, double.PositiveInfinity, double.NaN, 1 })]
    public void Single_constant_extreme_and_missing_values_are_drawn(double[] values)
    {
        var curve = new KsdCurve("one point", [(1, 0.5), (2, 0), (3, double.NaN)]);
        ReportInput input = Input(1, 2, 1) with { Raw = values, Processed = values, Curve = curve };
        Assert.Equal(6, CheckPlots(HtmlReport.Render(input)));
        Assert.Equal(5, CheckPlots(HtmlReport.Render(input with { Processed = default, Curve = null })));
    }

    private static ReportInput Input(int rows, int dimension, int kept)
    {
        var random = new Random(1);
        double[] raw = [.. Enumerable.Range(0, rows * dimension).Select(_ => random.NextDouble())];
        return new ReportInput
        {
            Title = "Report",
            Names = [.. Enumerable.Range(1, dimension).Select(j => $"x{j}")],
            Raw = raw,
            Processed = raw.AsMemory(0, kept * dimension),
            Warnings = ["Mind the gap."],
            Curve = new("kept", [.. Enumerable.Range(1, kept).Select(m => ((long)m, 1.0 / m))]),
        };
    }

    /// <summary>Checks that each plot is well formed, with finite coordinates and its own identifiers, and returns their number.</summary>
    private static int CheckPlots(string page)
    {
        XElement[] plots = [.. Plot().Matches(page).Select(match => XElement.Parse(match.Value))];
        Assert.All(plots, plot => Assert.DoesNotMatch("NaN|Infinity", plot.ToString()));
        Assert.Distinct(plots.Descendants().Attributes("id").Select(id => id.Value));
        return plots.Length;
    }

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Plot();
}
