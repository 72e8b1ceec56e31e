using SteinPi.AutoDiff;

namespace SteinPi.Tests;

public class ReadmeTests
{
    [Theory]
    [InlineData("README.md", "AutoDiff/LogisticRegression.cs", "readme-model")]
    [InlineData("README.md", "ReadmeTests.cs", "readme-calls")]
    [InlineData("docs/guide/first-analysis.md", "GuideTests.cs", "guide-model")]
    [InlineData("docs/guide/first-analysis.md", "GuideTests.cs", "guide-sample")]
    [InlineData("docs/guide/first-analysis.md", "GuideTests.cs", "guide-question")]
    [InlineData("docs/guide/first-analysis.md", "GuideTests.cs", "guide-prediction")]
    public void The_examples_are_the_code_that_is_tested(string page, string file, string mark)
    {
        IEnumerable<string> example = Lines($"tests/SteinPi.Fast.Tests/{file}")
            .SkipWhile(line => line != $"// <{mark}>").Skip(1).TakeWhile(line => line != $"// </{mark}>");
        string code = string.Join('\n', example).Replace("output.Write", "Console.Write", StringComparison.Ordinal);
        Assert.Contains($"```csharp\n{code}\n```", string.Join('\n', Lines(page)), StringComparison.Ordinal);
    }

    [Fact]
    public void The_calls_give_the_known_answers()
    {
        // Predictors of zero say nothing of beta, so its posterior is its prior, N(0, 2.5²).
        (DataMatrix x, int[] y) = (new(new double[4, 1]), [0, 1, 0, 1]);
        int dimension = 2;
        double[] points = [.. Fixtures.Normals(1000, seed: 1).Select(value => value + 0.3)], scores = [.. points.Select(value => -value)];

        // <readme-calls>
        Posterior posterior = Stein.Sample(new LogisticRegression(x, y), new() { Seed = 1 });
        Estimate alpha = posterior["alpha"].Mean;                  // Value and StandardError
        Estimate positive = posterior.Estimate(v => v["beta[1]"] > 0 ? 1 : 0);

        var draws = new Draws(points, scores, dimension);
        Summary summary = Stein.Summarize(draws);                  // prints as the table above
        WeightedDraws best = Stein.Weigh(draws);
        WeightedDraws few = Stein.Thin(draws, count: 200, new() { Method = ThinningMethod.Representative });
        // </readme-calls>

        double[] zeros = [alpha.Value, positive.Value - 0.5, summary[1].Mean.Value, .. best.Mean(), .. few.Mean()];
        Assert.All(zeros, value => Assert.InRange(value, -0.03, 0.03));
        Assert.InRange(posterior.Quantile(0.95)[1] / 2.5, 1.645 - 0.15, 1.645 + 0.15);
    }

    private static IEnumerable<string> Lines(string path) => Manual.Read(path).Split('\n').Select(line => line.Trim());
}
