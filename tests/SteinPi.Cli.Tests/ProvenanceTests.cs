using System.Text.Json;

namespace SteinPi.Tests;

/// <summary>Files whose draws are not what they seem at first.</summary>
public class ProvenanceTests : ToolFixture
{
    [Theory]
    [InlineData("tempered/run.1.txt", "a b", 1, "heated_chain")]
    [InlineData("underscore/2024-03-01_1000__1.txt", "omega h", 1, "no_scores")]
    [InlineData("approximate/output.csv", "a b", 1, "approximate_draws")]
    [InlineData("named/backend.h5:run1", "x1 x2", 8, "no_scores")]
    [InlineData("named/backend.h5", "x1 x2", 8, "no_scores")]
    [InlineData("side-by-side/draws.csv", "b mu", 3, "not_mixed")]
    [InlineData("unmoved/draws.csv", "a b", 1, "stuck")]
    [InlineData("one-wide/draws.csv", "a", 4, "not_mixed")]
    public void Each_case_is_read_as_it_was_meant(string file, string names, int chains, string code)
    {
        JsonElement json = Json("summary", Path.Combine(Prerequisite.Shared("cases"), file));
        Assert.Equal((names, chains), (string.Join(' ', Texts(json, "names")), Numbers(json, "chain_lengths").Length));
        Assert.Contains(code, Texts(json, "warning_codes"));
    }

    [Theory]
    [InlineData("weight,minuslogpost,x", false)]
    [InlineData(".log_weight,lp__,x", true)]
    public void Fractional_weights_are_used(string header, bool areLogs)
    {
        double[] x = Gaussian.Points.ToArray()[..500];
        string path = Table("weighted.csv", header, [.. x.SelectMany(each => new[] { areLogs ? each / 2 : Math.Exp(each / 2), 1, each })]);
        Close.Absolute(
            x.Sum(each => each * Math.Exp(each / 2)) / x.Sum(each => Math.Exp(each / 2)), Numbers(Json("summary", path), "mean")[0], 1e-9);
    }

    [Fact]
    public void The_weights_of_several_archives_are_not_dropped_in_silence()
    {
        string archive = Scratch("weighted.npz");
        Json(["weights", .. Inputs, "--out", archive]);
        Assert.DoesNotContain("weights_not_used", Texts(Json("summary", archive), "warning_codes"));
        Assert.Contains("weights_not_used", Texts(Json("summary", archive, archive), "warning_codes"));
    }

    [Fact]
    public void Slow_energies_and_deep_trees_are_found()
    {
        string rows = string.Join('\n',
            Enumerable.Range(0, 300).Select(i => FormattableString.Invariant($"0.9,{3 + (i % 2)},{Math.Sin(i / 30.0)},{Math.Sin(i * i)}")));
        JsonElement json = Json(
            "summary", Write("stan.csv", $"# stan_version_major = 2\n# max_depth = 4\naccept_stat__,treedepth__,energy__,a\n{rows}\n"));
        Assert.Superset(new HashSet<string> { "low_bfmi", "recorded_tree_depth" }, Texts(json, "warning_codes").ToHashSet());
    }

    [Fact]
    public void A_file_s_gradients_are_compared_with_the_model_s()
    {
        string[] summary = ["summary", .. StanFiles("diagnostic"), "--model", "garch11"];
        Assert.DoesNotContain("other_gradients", Texts(Json([.. summary, "--data", GarchData]), "warning_codes"));
        Assert.Contains("other_gradients", Texts(Json(summary), "warning_codes"));
        Assert.Contains("scores from the model", Run(summary).Errors);
    }

    [Fact]
    public void Units_totals_and_a_counter_with_thousands_points_are_not_misread()
    {
        string rows =
            string.Join('\n', Enumerable.Range(10, 50).Select(i => FormattableString.Invariant($"1.{i}0,{Math.Sin(i)},{Math.Cos(i)}")));
        JsonElement json = Json("summary", Write("units.csv", $"iteration,mu,tau\n-,mm,kg\n{rows}\n"));
        Assert.Equal(["mu", "tau"], Texts(json, "names"));
        Assert.Contains("title_dropped", Texts(json, "warning_codes"));
        Assert.Contains(
            "line 52: this is a row of totals", Run("summary", Write("totals.csv", $"iteration,mu,tau\n{rows}\nTotal,3,4\n")).Errors);
    }

    [Fact]
    public void A_weight_that_was_taken_for_a_title_is_mentioned()
    {
        string weights = Write("weights.txt", $"about 0.5\n{string.Join('\n', Enumerable.Repeat("1", Gaussian.Count - 1))}\n");
        Assert.Matches("taken for|line 1", Run(["ksd", .. Inputs, "--weights", weights]).Errors);
    }
}
