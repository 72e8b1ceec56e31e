using System.Text.Json;

namespace SteinPi.Tests;

public class ModelCommandTests : ToolFixture
{
    [Fact]
    public void The_readme_s_command_says_that_it_is_simulated_and_shows_both_discrepancies()
    {
        var (exit, output, _) = Run("sample", "garch11", "--draws", "200", "--report", Scratch("page.html"));
        Assert.Equal(0, exit);
        string[] words = ["simulated", "alpha0", "±", "R-hat", "MALA on Π", "before", "after", "converged"];
        Assert.All(words, word => Assert.Contains(word, output));
        Assert.Contains("beta1", File.ReadAllText(Scratch("page.html")));
    }

    [Fact]
    public void On_real_data_every_mean_is_within_a_twentieth_of_a_deviation()
    {
        JsonElement gold = JsonElement.Parse(File.ReadAllText(Prerequisite.Shared("posteriordb/reference/garch-garch11.json")));
        JsonElement json = Json("sample", "garch11", "--data", GarchData);
        Assert.Equal(["mu", "alpha0", "alpha1", "beta1"], json.GetProperty("names").EnumerateArray().Select(name => name.GetString()));
        for (int k = 0; k < 4; k++)
        {
            double deviation = Numbers(gold, "sd")[k];
            Close.Absolute(Numbers(gold, "mean")[k], Numbers(json, "mean")[k], 0.05 * deviation);
            Close.Relative(
                Numbers(gold.GetProperty("unconstrained_moments"), "sd")[k], Numbers(json.GetProperty("unconstrained"), "sd")[k], 0.1);
        }
    }

    [Fact]
    public void Other_quantiles_leave_the_released_keys_filled_and_the_rows_in_order()
    {
        string[] line = Words("sample garch11 --draws 200 --warmup 150 --sampler nuts --method calibrated");
        JsonElement usual = Json(line), json = Json([.. line, "--quantiles", "0.975", "0.5", "--out", Scratch("out.csv")]);
        Assert.Equal(Matrix(usual, "quantiles"), [Numbers(json, "q05"), Numbers(json, "q50"), Numbers(json, "q95")]);
        Assert.Equal(Numbers(json, "q50"), Matrix(json, "quantiles")[1]);
        Assert.All([json, json.GetProperty("unconstrained")], scale =>
        {
            Assert.Equal([0.975, 0.5], Numbers(scale, "probabilities"));
            Assert.All([.. Matrix(scale, "quantile_se"), Numbers(scale, "mean_se"), Numbers(scale, "sd_se")], errors =>
                Assert.Equal(4, errors.Count(error => error is > 0 and < 0.1)));
        });
        Assert.Equal("nuts p calibrated", $"{json.GetProperty("sampler")} {json.GetProperty("invariant")} {json.GetProperty("method")}");
        Assert.InRange(Number(json, "gradients"), 4 * 350, 1e5);
        Assert.Equal(0, Number(json, "divergences"));
        (double, double)[] origins = [.. Cells(Scratch("out.csv")).Select(row => (row[4], row[5]))];
        Assert.Equal(origins.Order(), origins);
    }

    [Fact]
    public void A_fallback_is_named_for_what_it_is()
    {
        var (_, output, errors) = Run(Words("sample garch11 --draws 4000"));
        Assert.Contains("would not fit in memory", errors);
        Assert.Contains("calibrated weights on", output);
        Assert.Contains("9 representative picks", Run(Words("sample garch11 --draws 300 --method representative -m 9")).Output);
    }

    [Fact]
    public void The_seed_alone_decides_the_result()
    {
        double[] Means(string seed, string threads) => Numbers(
            Json("sample", "garch11", "--draws", "50", "--warmup", "150", "-m", "20", "--seed", seed, "--threads", threads), "mean");
        Assert.Equal(Means("3", "1"), Means("3", "5"));
        Assert.NotEqual(Means("3", "2"), Means("4", "2"));
    }

    [Theory]
    [InlineData("diagnostic", 1e-4)]
    [InlineData("output", 1e-2)]
    public void A_model_stands_in_for_Stan_s_own_scores_on_either_scale(string kind, double tolerance)
    {
        double expected = Number(Json(["ksd", .. StanFiles("diagnostic")]), "ksd");
        Close.Relative(expected, Number(Json(["ksd", .. StanFiles(kind), "--model", "garch11", "--data", GarchData]), "ksd"), tolerance);
    }

    [Fact]
    public void Written_scores_give_the_model_s_result()
    {
        string draws = Table("theta.csv", "p,q,r,s", [.. Gaussian.Points.ToArray().Select(x => x / 10)]);
        Assert.Equal(150, Number(Json("score", draws, "--model", "garch11", "--out", Scratch("s.npy")), "rows"));
        Assert.Equal(
            Number(Json("ksd", draws, "--model", "garch11"), "ksd"), Number(Json("ksd", draws, "--scores", Scratch("s.npy")), "ksd"));
    }

    [Fact]
    public void A_row_that_breaks_a_constraint_is_named()
    {
        string draws = Write("bad.csv", "mu,alpha0,alpha1,beta1\n0,1,0.5,0.2\n0,-1,0.5,0.2\n");
        AssertRefused("line 3: this draw cannot be unconstrained", "ksd", draws, "--model", "garch11", "--space", "constrained");
    }

    [Fact]
    public void A_Stan_library_without_threads_is_sampled_with_a_warning()
    {
        string data = Write("data.json", """{"location": 2}""");
        JsonElement json = Json("sample", CLibrary.StanModel(threads: false), "--data", data, "--draws", "300", "--threads", "2");
        Close.Vectors([2, Math.Exp(0.125), 3.0 / 8, 5.0 / 8], Numbers(json, "mean"), 0.01);
        Assert.Contains("STAN_THREADS", json.GetProperty("warnings")[0].GetString());
    }
}
