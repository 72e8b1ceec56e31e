using System.CommandLine;
using SteinPi.Paper;

namespace SteinPi.Tests;

public sealed class ReproduceCommandTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--only table1")]
    [InlineData("--only figure9")]
    [InlineData("--posterior garch")]
    [InlineData("--quick --full")]
    [InlineData("--replicates 1")]
    [InlineData("--threads many")]
    public void Refuses_bad_usage(string words) => Assert.NotEmpty(new ReproduceCommand().Parse(words).Errors);

    [Fact]
    public void Refuses_a_folder_that_is_no_checkout() => Assert.Throws<DirectoryNotFoundException>(() => Run(_folder.Root));

    [Fact]
    public void Writes_the_same_self_contained_page_when_it_resumes()
    {
        Assert.Equal(0, Run("--only", "mixture", "--replicates", "2").Code);
        string page = File.ReadAllText(_folder["out/index.html"]);
        Assert.Equal(2, page.Split("<figure>").Length - 1);
        Assert.DoesNotMatch("(src|href)=\"(?!#|data:)", page);
        Assert.Equal(1 + 6 * 9, File.ReadLines(_folder["out/mixture-ksd.csv"]).Count());

        Assert.Contains("9 units of work, 9 of them already done", Run("--only", "mixture", "--replicates", "2").Text);
        Assert.Equal(page, File.ReadAllText(_folder["out/index.html"]));
    }

    [Fact]
    public void Exits_with_1_when_a_check_fails()
    {
        var store = new ResultStore(_folder["out/units"]);
        string[] series = ["Langevin SIS", "Langevin SΠIS", "KGM1 SIS", "KGM1 SΠIS", "KGM3 SIS", "KGM3 SΠIS"];
        foreach ((int index, Unit unit) in new MixtureExperiment(new()).Units.Index())
        {
            store.Save(unit.Key, [.. series.Select(label => new Observation(label, 1 + index, 1 + index))]);
        }

        (int code, string text) = Run("--only", "mixture");
        Assert.Equal(1, code);
        Assert.Contains("FAILED: Every KSD falls", text);
    }

    [Fact]
    public void Needs_only_what_a_real_checkout_has()
    {
        string database = Prerequisite.Shared("posteriordb/posterior_database");
        foreach (string path in Directory.GetFiles(database, "garch*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(_folder[$"posterior_database/{Path.GetRelativePath(database, path)}"]);
            copy.Directory.Create();
            File.Copy(path, copy.FullName);
        }

        (int code, string text) = Run(_folder.Root, "--quick", "--only", "table1", "--posterior", "garch-garch11", "--replicates", "2");
        Assert.Equal(0, code);
        Assert.Contains("no table1.csv", text);
        Assert.Equal(1 + 6, File.ReadLines(_folder["out/table1.csv"]).Count());
    }

    private (int Code, string Text) Run(params string[] words)
    {
        using var text = new StringWriter();
        var configuration = new InvocationConfiguration { Output = text, Error = text, EnableDefaultExceptionHandler = false };
        return (new ReproduceCommand().Parse([.. words, "--out", _folder["out"]]).Invoke(configuration), text.ToString());
    }
}
