namespace SteinPi.Tests;

/// <summary>Things a test may need that a fresh clone lacks. Without one it skips; in CI it fails.</summary>
internal static class Prerequisite
{
    /// <summary>The folder that holds the solution.</summary>
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>The full path of a file or folder of reference material, which lies beside the repository.</summary>
    public static string Shared(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", relativePath));
        Assert.SkipWhen(Environment.GetEnvironmentVariable("STEINPI_WITHOUT_SHARED") == "1", "there is no reference material in ../shared");
        Require(Path.Exists(path), $"../shared/{relativePath} is absent");
        return path;
    }

    public static void Require(bool present, string reason)
    {
        if (!present && Environment.GetEnvironmentVariable("STEINPI_REQUIRE_ALL") == "1")
        {
            Assert.Fail($"{reason}, and STEINPI_REQUIRE_ALL forbids skipping");
        }

        Assert.SkipUnless(present, reason);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SteinPi.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
