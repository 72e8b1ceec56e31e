using System.Text.Json;

namespace SteinPi.Tests;

public class WarningTests : ToolFixture
{
    [Theory]
    [InlineData("weights")]
    [InlineData("weights --method calibrated")]
    [InlineData("thin -m 50")]
    [InlineData("thin -m 50 --method representative")]
    public void A_boundary_is_flagged_under_the_file_s_own_name_unless_the_check_is_off(string command)
    {
        string[] line = [.. Words(command), .. Exponentials()];
        JsonElement json = Json(line);
        Assert.Contains("identities in wait.", Texts(json, "warnings")[Array.IndexOf(Texts(json, "warning_codes"), "identities_fail")]);
        Assert.DoesNotContain("identities_fail", Texts(Json([.. line, "--no-check"]), "warning_codes"));
    }

    [Theory]
    [InlineData("ksd INPUTS --kernel langevin --order 2", "flag_ignored", "--order")]
    [InlineData("ksd INPUTS --no-standardize", "flag_ignored", "--no-standardize")]
    [InlineData("weights INPUTS --max-points 20", "support_limited", "--max-points")]
    [InlineData("sample garch11 --draws 100 --method none --invariant pi", "not_reweighted", "--invariant p")]
    public void Each_warning_has_a_code_and_names_the_tool_s_flags(string line, string code, string flag)
    {
        JsonElement json = Json(Words(line));
        Assert.Equal(Texts(json, "warnings").Length, Texts(json, "warning_codes").Length);
        Assert.Contains(flag, Texts(json, "warnings")[Array.IndexOf(Texts(json, "warning_codes"), code)]);
    }

    [Fact]
    public void Chains_that_have_not_mixed_are_never_said_to_have_converged()
    {
        double[] points = [.. Gaussian.Points.ToArray().Order()];
        string[] sorted = [Table("slow.csv", "x", points), "--scores", Table("s.csv", "x", [.. points.Select(x => -x)])];
        Assert.Equal("converged", Json(["weights", .. sorted]).GetProperty("status").GetString());
        foreach (string output in (string[])[Run(["weights", .. sorted]).Output, Run(Words("sample garch11 --draws 40")).Output])
        {
            Assert.Contains("but the chains may not have mixed", output);
            Assert.DoesNotContain("converged", output);
        }

        Assert.Contains("converged", Run(["weights", .. Inputs]).Output);
    }

    [Fact]
    public void Too_many_draws_for_the_exact_solver_bring_advice_at_the_start()
    {
        string[] many = ["weights", .. Exponentials(), "--time-limit", "0"];
        Assert.Contains("--method calibrated would take seconds", Run([.. many, "--memory-limit", "1MB"]).Errors);
        Assert.DoesNotContain("would take seconds", Run([.. many, "--memory-limit", "1MB", "--method", "calibrated"]).Errors);
        Assert.DoesNotContain("would take seconds", Run(many).Errors);
    }

    [Fact]
    public void The_library_s_refusals_name_flags()
    {
        AssertRefused("but --memory-limit is", ["weights", .. Exponentials(5000), "--memory-limit", "1MB"]);
        AssertRefused("raise --memory-limit, or use --method thin,", Words("sample garch11 --draws 1e5 --memory-limit 1MB"));
        AssertRefused("unless it has --stop-at.", Words("sample garch11 --draws 1e5 --memory-limit 1MB"));
    }
}
