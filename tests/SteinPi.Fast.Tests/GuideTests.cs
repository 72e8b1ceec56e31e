using System.Reflection;
using System.Text.RegularExpressions;
using SteinPi.AutoDiff;
using SteinPi.Warnings;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Tests;

public partial class GuideTests
{
    [Fact]
    public void The_first_analysis_gives_the_exact_answers_and_the_output_shown()
    {
        using var output = new StringWriter();

        // <guide-model>
        int[] weeksBefore = [4, 7, 3, 5, 6, 4, 8, 5], weeksAfter = [3, 2, 5, 3, 4, 2];
        Model model = Model.Create(p =>
        {
            Real before = p.Real("before", lower: 0), after = p.Real("after", lower: 0);
            p.Derive("ratio", after / before);
            Real prior = Gamma(before, 2, 0.5) + Gamma(after, 2, 0.5);
            return prior + Poisson(weeksBefore, before) + Poisson(weeksAfter, after);
        });
        // </guide-model>
        // <guide-sample>
        Posterior posterior = Stein.Sample(model, new() { Seed = 1 });
        output.WriteLine(posterior);
        // </guide-sample>
        // <guide-question>
        Estimate ratio = posterior["ratio"].Mean;
        Estimate fell = posterior.Estimate(v => v["after"] < v["before"] ? 1 : 0);
        output.WriteLine($"The rate is {ratio} of what it was, and fell with probability {fell}.");
        // </guide-question>
        // <guide-prediction>
        var random = new Variates(seed: 1);
        int badWeeks = 0;
        foreach (DrawValues v in posterior.Resample(4000))
        {
            badWeeks += random.Poisson(v["after"]) >= 5 ? 1 : 0;
        }

        output.WriteLine($"Next week has five outages or more with probability {badWeeks / 4000.0:F2}.");
        // </guide-prediction>

        // The rates are Gamma(44, 8.5) and Gamma(21, 6.5), so their share is a beta and a week's count a negative binomial.
        Close.Absolute(44 / 8.5, posterior["before"].Mean.Value, 1e-3);
        Close.Absolute(21 / 6.5 * 8.5 / 43, ratio.Value, 1e-3);
        Close.Absolute(MathNet.Numerics.Distributions.Beta.CDF(21, 44, 6.5 / 15), fell.Value, 5e-3);
        Close.Absolute(1 - MathNet.Numerics.Distributions.NegativeBinomial.CDF(21, 6.5 / 7.5, 4), badWeeks / 4000.0, 0.025);
        Assert.Empty(posterior.Warnings);
        Manual.AssertShows(string.Concat(Manual.Blocks("docs/guide/first-analysis.md", "text")), output.ToString());
    }

    [Fact]
    public void The_page_on_warnings_lists_exactly_the_catalogue_s_codes()
    {
        IEnumerable<string> codes = typeof(Concern).GetProperties(BindingFlags.Public | BindingFlags.Static)
            .Select(property => ((Concern)property.GetValue(null)).Code);
        IEnumerable<string> listed = FirstCell().Matches(Manual.Read("docs/guide/warnings.md"))
            .SelectMany(row => row.Groups[1].Captures.Select(code => code.Value));
        Assert.Empty(codes.Except(listed));
        Assert.Equal(codes.Order(), listed.Order());
    }

    [GeneratedRegex(@"^\|(?: `(\w+)`,?)+ \|", RegexOptions.Multiline)]
    private static partial Regex FirstCell();
}
