namespace SteinPi.Tests;

public class DrawsTests
{
    private static readonly double[][] s_rows = [[1, 2], [3, 4], [5, 6]];

    [Fact]
    public void Rectangular_and_jagged_arrays_are_read_by_rows()
    {
        double[,] grid = { { 1, 2 }, { 3, 4 }, { 5, 6 } };
        Assert.All([new Draws(grid, grid, [7, 8, 9]), new Draws(s_rows, s_rows, [7, 8, 9])], draws =>
        {
            Assert.Equal((3, 2), (draws.Count, draws.Dimension));
            Assert.Equal(
                [1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 6, 7, 8, 9], [.. draws.Points.Span, .. draws.Scores.Span, .. draws.LogDensities.Span]);
        });
        Assert.True(new Draws(s_rows, null).Scores.IsEmpty);
    }

    [Fact]
    public void Bad_shapes_are_named()
    {
        Assert.Contains("3 × 2, but the scores are 2 × 3", Failure(() => new(new double[3, 2], new double[2, 3])));
        Assert.Contains("scores[1] has 1 values", Failure(() => new(s_rows, [[1, 2], [3], [4, 5, 6]])));
        Assert.Contains("points[1] is null", Failure(() => new([[1], null], null)));
        Assert.Contains("no draws", Failure(() => new(new double[0, 2], null)));

        static string Failure(Func<Draws> make) => Assert.ThrowsAny<ArgumentException>(make).Message;
    }
}
