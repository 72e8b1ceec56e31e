using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace SteinPi.Tests;

/// <summary>
/// Runs a test's body in a process of its own. No runner and no other test share it, so its allocations, threads and memory are the
/// library's, and the JIT starts cold with its default settings.
/// </summary>
internal static class Isolated
{
    private const string BodyVariable = "STEINPI_TEST_BODY";

    /// <param name="body">A static lambda. It fails by throwing.</param>
    /// <param name="environment">Variables to set for it.</param>
    public static async Task Run(Action body, params (string Name, string Value)[] environment)
    {
        string tests = typeof(Isolated).Assembly.Location;
        var start = new ProcessStartInfo(Path.ChangeExtension(tests, OperatingSystem.IsWindows() ? ".exe" : null))
        {
            RedirectStandardError = true,
            Environment =
            {
                ["DOTNET_STARTUP_HOOKS"] = tests,
                ["DOTNET_TieredPGO"] = "1",

                // A background collection would count the unused part of a thread's allocation buffer as allocated.
                ["DOTNET_gcConcurrent"] = "0",
                [BodyVariable] = body.Method.MetadataToken.ToString(CultureInfo.InvariantCulture),
            },
        };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        using Process process = Process.Start(start);
        using var hung = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        using CancellationTokenRegistration kill = hung.Token.Register(process.Kill);
        string errors = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"The process exited with {process.ExitCode}: {errors}");
    }

    /// <summary>The child's side: runs the body and returns the exit code.</summary>
    public static int RunBody()
    {
        MethodBase body = typeof(Isolated).Module.ResolveMethod(
            int.Parse(Environment.GetEnvironmentVariable(BodyVariable), CultureInfo.InvariantCulture));
        try
        {
            body.Invoke(body.IsStatic ? null : Activator.CreateInstance(body.DeclaringType), null);
            return 0;
        }
        catch (TargetInvocationException failure)
        {
            Console.Error.WriteLine(failure.InnerException);
            return 1;
        }
    }
}
