using System.Text.RegularExpressions;

namespace SteinPi.Tests;

public partial class ManualTests : ToolFixture
{
    private const string StanGuide = "docs/guide/stan-files.md";

    private static IEnumerable<string> Pages => ((string[])["docs", "src", "samples", "perf", "native", "tests"])
        .Select(folder => Path.Combine(Prerequisite.RepositoryRoot, folder))
        .SelectMany(folder => Directory.EnumerateFiles(folder, "*.md", SearchOption.AllDirectories))
        .Concat(Directory.EnumerateFiles(Prerequisite.RepositoryRoot, "*.md"))
        .Select(page => Path.GetRelativePath(Prerequisite.RepositoryRoot, page))
        .Where(page => !page.Split(Path.DirectorySeparatorChar).Intersect(["bin", "obj"]).Any());

    [Fact]
    public void Every_relative_link_and_anchor_resolves()
    {
        (string Page, string Link)[] links =
        [
            .. Pages.SelectMany(page => Link().Matches(Code().Replace(Manual.WithoutBlocks(page), "code"))
                .Select(link => (page, link.Groups[1].Value))),
        ];
        Assert.Contains(("README.md", "docs/report.png"), links);
        string broken = string.Join('\n', links.Where(link => !Resolves(link.Page, link.Link)));
        Assert.True(broken == "", broken);
    }

    [Fact]
    public void The_readme_shows_its_first_command_s_output() =>
        Manual.AssertShows(Manual.Blocks("README.md", "text").First(), Run("sample", "garch11").Output);

    [Fact]
    public void The_guide_shows_its_commands_output()
    {
        string[][] sessions = [.. Manual.Blocks(StanGuide, "console").Select(block => block.Split('\n', 2))];
        Assert.NotEmpty(sessions);

        // Assert.All would turn a skip for absent files into a failure.
        Array.ForEach(sessions, session => Manual.AssertShows(session[1], Succeed(session[0]["$ ".Length..])));
    }

    [Theory]
    [InlineData("README.md")]
    [InlineData(StanGuide)]
    [InlineData("src/SteinPi.Cli/README.md")]
    public void The_other_commands_run(string page)
    {
        string[] commands = [.. Manual.Blocks(page, "sh").SelectMany(block => block.Split('\n')).Where(line => line is ['s', 't', ..])];
        Assert.NotEmpty(commands);
        Array.ForEach(commands, command => Succeed(command));
    }

    private static bool Resolves(string page, string link)
    {
        string[] parts = link.Split('#', 2);
        string target = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        return Path.Exists(Path.Combine(Prerequisite.RepositoryRoot, target)) && (parts.Length == 1 || Anchors(target).Contains(parts[1]));
    }

    /// <summary>As GitHub makes them.</summary>
    private static IEnumerable<string> Anchors(string page) => Manual.WithoutBlocks(page).Split('\n')
        .Where(line => line.StartsWith('#'))
        .Select(line => Punctuation().Replace(line.TrimStart('#', ' ').ToLowerInvariant(), "").Replace(' ', '-'));

    [GeneratedRegex(@"\]\((?!\w+:)([^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("`[^`\n]*`")]
    private static partial Regex Code();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    /// <summary>Runs a page's command on the files that it speaks of, with the built-in model for the compiled one.</summary>
    private string Succeed(string command)
    {
        var (exit, output, errors) = Run([.. command.Split(' ').Skip(1).SelectMany(word => word switch
        {
            "garch_diagnostic_*.csv" => StanFiles("diagnostic"),
            "garch_output_*.csv" => StanFiles("output"),
            "garch_model.so" => ["garch11"],
            "garch.json" => [GarchData],
            "draws.npy" => [Inputs[0]],
            "scores.npy" => [Inputs[2]],
            _ => [Path.GetExtension(word) is ".csv" or ".html" ? Scratch(word) : word],
        })]);
        Assert.True(exit == 0, errors);
        return output;
    }
}
