using SteinPi.AutoDiff;

namespace SteinPi.Tests;

public class ReadmeTests
{
    [Theory]
    [InlineData("AutoDiff/LogisticRegression.cs", "readme-model")]
    [InlineData("ReadmeTests.cs", "readme-calls")]
    public void The_examples_are_the_code_that_is_tested(string file, string mark)
    {
        IEnumerable<string> example = Lines($"tests/SteinPi.Fast.Tests/{file}")
            .SkipWhile(line => line != $"// <{mark}>").Skip(1).TakeWhile(line => line != $"// </{mark}>");
        Assert.Contains($"```csharp\n{string.Join('\n', example)}\n```", string.Join('\n', Lines("README.md")), StringComparison.Ordinal);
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
        double[] mean = posterior.Mean(), upper = posterior.Quantile(0.95);

        var draws = new Draws(points, scores, dimension);
        WeightedDraws best = Stein.Weigh(draws);
        WeightedDraws few = Stein.Thin(draws, count: 200);
        // </readme-calls>

        Assert.All(mean.Concat(best.Mean()).Concat(few.Mean()), value => Assert.InRange(value, -0.03, 0.03));
        Assert.InRange(upper[1] / 2.5, 1.645 - 0.15, 1.645 + 0.15);
    }

    private static IEnumerable<string> Lines(string path) =>
        File.ReadLines(Path.Combine(Prerequisite.RepositoryRoot, path)).Select(line => line.Trim());
}
