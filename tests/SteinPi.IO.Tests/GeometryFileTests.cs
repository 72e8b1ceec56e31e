using SteinPi.IO;

namespace SteinPi.Tests;

public class GeometryFileTests : Scratch
{
    private static readonly string s_fixture =
        Path.Combine(Prerequisite.RepositoryRoot, "tests/SteinPi.IO.Tests/Fixtures/geometry-v1.json");

    [Fact]
    public void Version_1_stays_readable_and_survives_saving_exactly()
    {
        FittedGeometry original = GeometryFile.Load(s_fixture);
        GeometryFile.Save(PathOf("saved.json"), original);
        foreach (FittedGeometry geometry in new[] { original, GeometryFile.Load(PathOf("saved.json")) })
        {
            Assert.Equal([0.1, -2], geometry.Center.ToArray());
            Assert.Equal([2, 0, 0.5, 3], geometry.Scale.ToArray());
            Assert.Equal([4, 1, 1, 1.0 / 3], geometry.Precision.ToArray());
        }
    }

    [Fact]
    public void The_same_names_in_another_order_are_refused()
    {
        string path = PathOf("saved.json");
        GeometryFile.Save(path, GeometryFile.Load(s_fixture), ["mu", "z[1]"]);
        Assert.Equal(2, GeometryFile.Load(path, ["mu", "z.1"]).Dimension);
        Assert.Equal(2, GeometryFile.Load(path, ["a", "b"]).Dimension);
        Refused(() => GeometryFile.Load(path, ["z.1", "mu"]), "--columns");
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2")]
    [InlineData("steinpi-geometry", "other", "not a saved geometry")]
    [InlineData("[0.1, -2]", "[0.1 -2]", "line 5, column 18")]
    [InlineData("[[2, 0], [0.5, 3]]", "[[2], [0, 0.5, 3]]", "d × d")]
    [InlineData("[[4, 1]", "[[1, 1]", "positive definite")]
    public void A_bad_geometry_is_refused(string part, string replacement, string cause) =>
        Refused(() => GeometryFile.Load(Save(File.ReadAllText(s_fixture).Replace(part, replacement))), cause);

    [Fact]
    public void A_mutated_geometry_loads_or_gives_the_clean_error() => Mutations.Of(File.ReadAllBytes(s_fixture)).Holds(400, bytes =>
    {
        string path = Save(bytes);
        ResultOrCleanError(path, () => Assert.Equal(2, GeometryFile.Load(path, ["mu", "z[1]"]).Dimension));
    });
}
