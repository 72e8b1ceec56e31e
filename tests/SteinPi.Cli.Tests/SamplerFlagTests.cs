namespace SteinPi.Tests;

public class SamplerFlagTests : ToolFixture
{
    private string[] Schools =>
        ["sample", "eight_schools_centered", "--data", Write("schools.json", """{"J": 2, "y": [28, 8], "sigma": [15, 10]}""")];

    [Fact]
    public void The_chains_start_at_values_given_by_name_or_in_a_file()
    {
        // With a unit step size and so narrow a hierarchy, the one proposal is refused.
        string[] stuck = [.. Schools, "--chains", "1", "--warmup", "0", "--draws", "1", "--method", "none", "--start"];
        string file = Write("inits.json", "\uFEFF" + """{"theta": [700, 700], "mu": 700, "tau": 1e-9}""");
        foreach (string[] start in (string[][])[["theta=700", "mu=700", "tau=1e-9"], [file], ["theta[1]=700", "theta.2=700", file]])
        {
            double[] means = Numbers(Json([.. stuck, .. start]), "mean");
            Assert.All(means.Zip([700, 700, 700, 1e-9]), pair => Close.Relative(pair.Second, pair.First, 1e-9));
        }
    }

    [Theory]
    [InlineData("tua=1", "tau")]
    [InlineData("tau=-1", "tau")]
    [InlineData("tau=big", "'tau=big' is neither a file nor NAME=VALUE")]
    [InlineData("""{"theta": [1, 2, 3]}""", "theta.3")]
    [InlineData("""{"mu": "1"}""", "mu must be a finite number")]
    [InlineData("""{"mu": 1""", "is not JSON, at line 1, column 9")]
    public void A_bad_start_is_refused_by_name(string start, string message) =>
        AssertRefused(message, [.. Schools, "--start", start.StartsWith('{') ? Write("inits.json", start) : start]);

    [Fact]
    public void The_sampler_and_the_precision_are_checked()
    {
        AssertRefused("--sampler", [.. Schools, "--sampler", "hmc"]);
        AssertRefused("--stop-at needs a number strictly between 0 and 1", [.. Schools, "--stop-at", "0"]);
    }
}
