using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SteinPi.Benchmarks;

/// <summary>Where the benchmarks run, and the other programs that they call.</summary>
internal static class Machine
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>The processor's name, with its family and model where the system gives them.</summary>
    public static string Processor { get; } = CpuInfo("model name") is { } name
        ? $"{name} (family {CpuInfo("cpu family")}, model {CpuInfo("model")})"
        : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER") ?? RuntimeInformation.ProcessArchitecture.ToString();

    public static string Description =>
        $"{Processor}, {Environment.ProcessorCount} cores, {Stein.InstructionSet}, {RuntimeInformation.FrameworkDescription}";

    /// <summary>The path of a file in <c>perf/peers</c>.</summary>
    public static string Peer(string name) => Path.Combine(RepositoryRoot, "perf", "peers", name);

    /// <summary>Runs a program and returns what it printed. A failure throws, with its error output.</summary>
    public static string Run(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} exited with {process.ExitCode}: {errors.Result}{output}");
    }

    private static string? CpuInfo(string key) => !File.Exists("/proc/cpuinfo") ? null : File.ReadLines("/proc/cpuinfo")
        .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
        .FirstOrDefault(pair => pair[0] == key)?[1];

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SteinPi.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The benchmarks must run inside the repository.");
        }

        return folder.FullName;
    }
}
