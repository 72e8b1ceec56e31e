using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SteinPi.Tests;

/// <summary>Compiles the C libraries under <c>tests/Common/Native</c>. A test that needs one skips where there is no compiler.</summary>
internal static class CLibrary
{
    private static readonly ConcurrentDictionary<string, Lazy<string>> s_built = new();
    private static readonly Lazy<DirectoryInfo> s_folder = new(CreateFolder);

    /// <summary>
    /// A BridgeStan model whose data are <c>{"location": 2}</c> or the like. Its source lists the other keys. Its parameters are
    /// mu ~ N(location, 1), sigma ~ lognormal(0, 0.5) and a simplex share ~ Dirichlet(3, 5).
    /// </summary>
    public static string StanModel(bool threads = true, int major = 2, int minor = 6) =>
        Build("bridgestan_mock.c", $"-DMAJOR={major} -DMINOR={minor}{(threads ? " -DSTAN_THREADS" : "")}");

    /// <summary>The path of a library, which is compiled once for each set of flags.</summary>
    public static string Build(string source, string flags)
    {
        string path = s_built.GetOrAdd($"{source} {flags}", _ => new(() => Compile(source, flags))).Value;
        Prerequisite.Require(path is not null, "there is no C compiler");
        return path;
    }

    /// <summary>The value of one of a library's <c>int</c> variables.</summary>
    public static int Read(string library, string variable) =>
        Marshal.ReadInt32(NativeLibrary.GetExport(NativeLibrary.Load(library), variable));

    private static string Compile(string source, string flags)
    {
        string input = Path.Combine(Prerequisite.RepositoryRoot, "tests", "Common", "Native", source);
        string output = Path.Combine(s_folder.Value.FullName, $"{Guid.NewGuid():N}_model.so");
        string arguments = $"-std=c11 -Wall -Wextra -Werror -shared -fPIC {flags} \"{input}\" -lm -o \"{output}\"";
        try
        {
            using Process compiler = Process.Start(
                new ProcessStartInfo(Environment.GetEnvironmentVariable("CC") ?? "cc", arguments) { RedirectStandardError = true });
            string errors = compiler.StandardError.ReadToEnd();
            compiler.WaitForExit();
            return compiler.ExitCode == 0 ? output : throw new InvalidOperationException(errors);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static DirectoryInfo CreateFolder()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("steinpi-native-");

        // Windows keeps the file of a loaded library.
        if (!OperatingSystem.IsWindows())
        {
            AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
        }

        return folder;
    }
}
