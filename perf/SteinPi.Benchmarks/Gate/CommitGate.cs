using System.Formats.Tar;

namespace SteinPi.Benchmarks;

/// <summary>
/// Compares this build with another commit's. Both run our workloads, in turns on one thread, and each is the other's yardstick.
/// </summary>
internal static class CommitGate
{
    // Halfway to the change of 10% that is to be told from none.
    private const double TimeLimit = 1.05;

    // Where code and data happen to lie is worth a few per cent, so every attempt loads both builds afresh.
    private const int FewestAttempts = 5;
    private const int MostAttempts = 10;

    public static GateReport Check(string reference, Func<Workload, Workload> plant)
    {
        string commit = Git("rev-parse", "--short", "--verify", "--end-of-options", $"{reference}^{{commit}}").Trim();
        DirectoryInfo folder = Directory.CreateTempSubdirectory("steinpi-gate");
        try
        {
            Console.Error.WriteLine($"Building {commit}");
            return new($"commit {commit}", Compare(Build(commit, folder.FullName), plant));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Finding[] Compare(string theirBuild, Func<Workload, Workload> plant)
    {
        OrderedDictionary<string, Trial> trials = [];
        bool IsOpen(Trial trial) => trial.Attempts < FewestAttempts || Judge(trial).Problems is not [];
        for (int attempt = 0; attempt < MostAttempts && (attempt == 0 || trials.Values.Any(IsOpen)); attempt++)
        {
            using LoadedBuild ours = new(AppContext.BaseDirectory), theirs = new(theirBuild);

            // An older commit may lack the last workloads.
            Array.ForEach(theirs.Workloads, workload => trials.TryAdd(workload.Name, new(workload.Name)));
            Trial.Attempt(trials.Values.Zip(ours.Workloads.Select(plant), theirs.Workloads).Where(entry => IsOpen(entry.First)));
        }

        return [.. trials.Values.Select(Judge)];
    }

    private static Finding Judge(Trial trial) =>
        Finding.Judge(trial, operations: null, new(Time: 1, trial.YardstickBytes, null), TimeLimit);

    /// <summary>Builds a commit's libraries apart from the checkout, and returns the folder that holds them.</summary>
    private static string Build(string commit, string folder)
    {
        string archive = Path.Combine(folder, "source.tar"), output = Path.Combine(folder, "output");
        Git("archive", "--output", archive, commit);
        TarFile.ExtractToDirectory(archive, folder, overwriteFiles: false);

        // A compiler server that stayed behind would compete with the measurement.
        Machine.Run("dotnet",
        [
            "build", Path.Combine(folder, "src", "SteinPi.IO"), "-c", "Release", "-o", output, "--disable-build-servers",
            "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false", "-p:CopyLocalLockFileAssemblies=true",
        ]);
        return output;
    }

    private static string Git(params string[] arguments) => Machine.Run("git", ["-C", Machine.RepositoryRoot, .. arguments]);
}
