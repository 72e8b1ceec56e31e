using SteinPi.Cli;

namespace SteinPi.Tests;

public class UsageTests : ToolFixture
{
    public static TheoryData<string> Commands => ["sample", "summary", "thin", "weights", "ksd", "score", "info"];

    [Theory]
    [InlineData("thn", "Did you mean 'thin'?")]
    [InlineData("thin INPUTS --strem -m 3", "Did you mean '--stream'?")]
    [InlineData("sample garch1", "Did you mean 'garch11'?")]
    [InlineData("ksd INPUTS --geometry whitend", "Did you mean 'whitened'?")]
    [InlineData("ksd INPUTS --kernel kmg", "Did you mean 'kgm'?")]
    [InlineData("sample nes", "--data")]
    [InlineData("sample missing_model.so", "missing_model.so")]
    [InlineData("sample garch11 --method none -m 5", "applies only to --method thin")]
    [InlineData("thin INPUTS", "-m COUNT")]
    [InlineData("thin INPUTS -m 0", "-m needs a whole number")]
    [InlineData("thin missing.csv -m 3", "missing.csv")]
    [InlineData("ksd INPUTS --threads 1.5", "--threads needs a whole number")]
    [InlineData("ksd INPUTS --geometry -2", "--geometry needs a positive number")]
    [InlineData("ksd INPUTS --geometry hessian", "needs --model")]
    [InlineData("ksd INPUTS --blas no-such-blas.so", "no-such-blas.so")]
    [InlineData("weights INPUTS --tolerance nan", "--tolerance needs a positive number")]
    [InlineData("weights INPUTS --memory-limit 2", "--memory-limit needs a size")]
    [InlineData("weights INPUTS --out result.xlsx", ".csv or .npy")]
    [InlineData("weights INPUTS --method calibrated --max-points 9", "applies only to --method optimal")]
    [InlineData("thin INPUTS -m 3 --method representative --stream", "--stream cannot go with --method representative")]
    [InlineData("thin INPUTS -m 3 --method swap --regularize", "--regularize cannot go with --method swap")]
    [InlineData("summary INPUTS --quantiles 0.5 95", "from 0 to 1, such as 0.025 0.975, not '95'")]
    [InlineData("summary INPUTS --stream --time-limit 1", "cannot go with --stream")]
    [InlineData("summary INPUTS --model garch11", "--scores cannot go with --model")]
    [InlineData("score INPUTS", "is no option of score")]
    public void Bad_usage_exits_2_and_names_its_cause(string line, string message) =>
        AssertRefused(message, Words(line));

    [Fact]
    public void Bad_input_names_its_place_and_leaves_the_old_output()
    {
        string old = Write("kept.csv", "old");
        string bad = Write("bad.csv", "a,b\n1,2\n3,nan\n4,5\n"), scores = Write("s.csv", "a,b\n1,2\n3,4\n5,6\n");
        AssertRefused("bad.csv, line 3", "thin", bad, "--scores", scores, "-m", "2", "--out", old);
        AssertRefused("p.csv: The precision is not positive definite", ["ksd", .. Inputs, "--precision", Write("p.csv", "1,2\n2,1\n")]);
        AssertRefused("would overwrite", ["thin", .. Inputs, "-m", "2", "--out", Inputs[2]]);
        Assert.Equal("old", File.ReadAllText(old));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_has_examples_and_the_reference_has_every_option(string command)
    {
        var (exit, output, _) = Run(command, "--help");
        Assert.Equal(0, exit);
        Assert.Contains($"steinpi {command}", output[output.IndexOf("Examples:", StringComparison.Ordinal)..]);

        Assert.Distinct(output.Split('\n').Where(line => line.StartsWith("  --", StringComparison.Ordinal)).Select(line => Words(line)[0]));
        string reference = File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "docs", "reference", "command-line.md"));
        Assert.All(
            output.Split('\n').Where(line => line.StartsWith("  --", StringComparison.Ordinal)),
            line => Assert.Contains($"`{line.Split(' ')[2]}", reference));
    }

    [Fact]
    public void Info_lists_the_models_and_honours_the_choice_of_BLAS()
    {
        Assert.Contains("lotka_volterra", Run("info").Output);
        Assert.Equal("managed", Json("info", "--blas", "managed").GetProperty("blas").GetString());
    }

    [Fact]
    public void A_name_cannot_send_commands_to_the_terminal() => Assert.Equal("?[2Jmu", Terminal.Printable("\e[2Jmu"));
}
