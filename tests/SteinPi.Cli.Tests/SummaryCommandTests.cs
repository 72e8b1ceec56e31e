using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace SteinPi.Tests;

public class SummaryCommandTests : ToolFixture
{
    [Theory]
    [InlineData("")]
    [InlineData("--stream")]
    public void Normal_draws_give_the_exact_figures_under_the_fixed_keys(string flags)
    {
        JsonElement json = Json(["summary", .. Inputs, "--quantiles", "0.9", "0.25", .. Words(flags), "--report", Scratch("page.html")]);
        Assert.Equal(["a", "b"], Texts(json, "names"));
        Assert.Equal([0.9, 0.25], Numbers(json, "probabilities"));
        Assert.All(Numbers(json, "mean"), mean => Close.Absolute(0, mean, 1e-4));
        Assert.All(Numbers(json, "sd"), deviation => Close.Absolute(1, deviation, 1e-4));
        Assert.All(Matrix(json, "quantiles")[0], quantile => Close.Absolute(Normal.InvCDF(0, 1, 0.9), quantile, 0.01));
        Assert.All(Matrix(json, "quantiles")[1], quantile => Close.Absolute(Normal.InvCDF(0, 1, 0.25), quantile, 0.01));
        Assert.All(["mean_se", "sd_se", "rhat", "ess"], key => Assert.Equal(2, Numbers(json, key).Length));
        Assert.Equal([2, 2], Matrix(json, "quantile_se").Select(row => row.Length));
        Assert.Empty(Texts(json, "warning_codes"));
        Assert.False(json.TryGetProperty("unconstrained", out _) || json.TryGetProperty("plain", out _));
        Assert.Contains("<td class=\"error\">± ", File.ReadAllText(Scratch("page.html")));
    }

    [Fact]
    public void Without_scores_it_gives_plain_averages_and_says_so()
    {
        JsonElement json = Json("summary", Inputs[0]);
        Close.Absolute(Gaussian.Points.ToArray().Chunk(2).Average(row => row[1]), Numbers(json, "mean")[1], 1e-12);
        Close.Relative(1 / Math.Sqrt(5000), Numbers(Json("summary", Exponentials(5000)[0]), "mean_se")[0], 0.3);
        Assert.Equal(["no_scores"], Texts(json, "warning_codes"));
        Assert.Contains("--scores", Texts(json, "warnings")[0]);
        Assert.Contains("plain averages", Run("summary", Inputs[0]).Output);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--stream")]
    public void A_generated_quantity_that_is_not_finite_spoils_its_own_row_alone(string flags)
    {
        double[] values = [.. Gaussian.Points.ToArray().Chunk(2).SelectMany(row => new[] { Math.Exp(row[0] / 2), row[1] })];
        values[41] = double.NaN;
        JsonElement json = Json(["summary", .. Inputs, "--constrained", Table("output.csv", "scale,y_rep", values), .. Words(flags)]);
        Close.Absolute(Math.Exp(0.125), json.GetProperty("mean")[0].GetDouble(), 0.002);
        Assert.Equal(JsonValueKind.Null, json.GetProperty("mean")[1].ValueKind);
        Assert.Equal(["non_finite_values"], Texts(json, "warning_codes"));
        Assert.Contains("y_rep", Texts(json, "warnings")[0]);
        Assert.Equal(["a", "b"], Texts(json.GetProperty("unconstrained"), "names"));
        Close.Absolute(1, Numbers(json.GetProperty("unconstrained"), "sd")[0], 1e-4);

        string stan = Write("stan.csv", "# num_warmup = 0\nlp__,mu,y\n0,0.5,nan\n0,1.5,2\n");
        Assert.Equal(1, Json(["summary", stan, .. Words(flags)]).GetProperty("mean")[0].GetDouble(), 1e-12);
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("", true)]
    [InlineData("--stream", false)]
    [InlineData("--stream", true)]
    public void Chains_are_compared_whatever_their_lengths_and_order(string flags, bool takeTurns)
    {
        double[] noise = Gaussian.Points.ToArray();
        int Chain(int row) => takeTurns ? (row < 500 ? row % 2 : 0) : (row < 350 ? 0 : 1);
        double[] cells = [.. noise.SelectMany((x, row) => new[] { Chain(row) + 1, x + (3 * Chain(row)), noise[^(row + 1)] })];
        JsonElement json = Json(["summary", Table("chains.csv", "chain,apart,mixed", cells), .. Words(flags)]);
        Assert.Equal([350, 250], Numbers(json, "chain_lengths"));
        Assert.True(Numbers(json, "rhat") is [> 1.3, < 1.02]);
        Assert.Equal("not_mixed", Texts(json, "warning_codes")[1]);
        Assert.Contains(" in apart,", Texts(json, "warnings")[1]);
    }

    [Fact]
    public void When_the_identities_fail_the_plain_estimates_are_shown_too()
    {
        string[] command = ["summary", .. Exponentials()];
        JsonElement json = Json(command);
        Assert.Contains("identities_fail", Texts(json, "warning_codes"));
        Close.Absolute(1, Numbers(json.GetProperty("plain"), "mean")[0], 0.1);
        Assert.Contains("Plain estimates", Run([.. command, "--report", Scratch("page.html")]).Output);
        Assert.Contains("Plain estimates", File.ReadAllText(Scratch("page.html")));
        Assert.DoesNotContain("identities_fail", Texts(Json([.. command, "--no-check"]), "warning_codes"));
    }

    [Fact]
    public void A_time_limit_of_zero_gives_plain_estimates()
    {
        JsonElement json = Json(["summary", .. Inputs, "--time-limit", "0"]);
        Assert.Equal("out_of_time", json.GetProperty("status").GetString());
        Assert.All(Numbers(json, "mean"), mean => Close.Absolute(0, mean, 0.3));
    }

    [Theory]
    [InlineData("diagnostic")]
    [InlineData("output")]
    public void A_model_gives_both_scales_from_draws_on_either(string kind)
    {
        JsonElement gold = JsonElement.Parse(File.ReadAllText(Prerequisite.Shared("posteriordb/reference/garch-garch11.json")));
        JsonElement json = Json(["summary", .. StanFiles(kind), "--model", "garch11", "--data", GarchData]);
        JsonElement moments = gold.GetProperty("unconstrained_moments");
        for (int k = 0; k < 4; k++)
        {
            Close.Absolute(Numbers(gold, "mean")[k], Numbers(json, "mean")[k], 0.05 * Numbers(gold, "sd")[k]);
            Close.Relative(Numbers(moments, "sd")[k], Numbers(json.GetProperty("unconstrained"), "sd")[k], 0.1);
        }
    }
}
