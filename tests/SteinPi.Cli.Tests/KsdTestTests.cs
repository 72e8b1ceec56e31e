using System.Text.Json;

namespace SteinPi.Tests;

public class KsdTestTests : ToolFixture
{
    [Fact]
    public void The_p_value_is_the_library_s_and_the_discrepancy_is_unchanged()
    {
        JsonElement plain = Json(["ksd", .. Inputs]), tested = Json(["ksd", .. Inputs, "--test", "--seed", "7"]);
        Assert.Equal(Stein.TestFit(Gaussian, seed: 7).PValue, Number(tested, "p_value"));
        Close.Relative(Number(plain, "ksd"), Number(tested, "ksd"), 1e-12);
        Assert.False(plain.TryGetProperty("p_value", out _));
        Assert.Equal(300, Numbers(Json(["ksd", .. Inputs, "--test", "--cumulative"]), "cumulative").Length);
    }

    [Fact]
    public void Scores_of_another_distribution_are_called_out()
    {
        string narrow = Table("narrow.csv", "a,b", [.. Gaussian.Scores.ToArray().Select(score => 2 * score)]);
        Assert.Contains("evidence that the draws do not fit", Run("ksd", Inputs[0], "--scores", narrow, "--test").Output);
    }

    [Fact]
    public void Flags_that_would_have_no_effect_are_refused()
    {
        AssertRefused("--test cannot go with --weights", ["ksd", .. Inputs, "--test", "--weights", Inputs[0]]);
        AssertRefused("--seed applies only to --test", ["ksd", .. Inputs, "--seed", "1"]);
    }
}
