using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using Xunit.Sdk;
using Xunit.v3;

namespace SteinPi.Tests;

/// <summary>
/// Runs chosen tests one after another, for <c>.ci/platform</c>. xUnit's own runner needs OpenSSL, which the Arm64 cross-libraries
/// lack, and it emits code in a way that crashes wine. Skips are listed but not counted, since some tests cannot apply there.
/// </summary>
internal static class PlainRun
{
    /// <param name="patterns">The starts of <c>Class.Method</c> names. One that matches no test counts as a failure.</param>
    /// <returns>The exit code.</returns>
    public static int Run(string[] patterns)
    {
        MethodInfo[] tests =
        [
            .. typeof(PlainRun).Assembly.GetExportedTypes().SelectMany(type => type.GetMethods())
                .Where(method => patterns.Any(pattern => Matches(method, pattern)) && method.IsDefined(typeof(FactAttribute))),
        ];
        List<string> outcomes = [];
        foreach (string pattern in patterns.Where(pattern => !tests.Any(test => Matches(test, pattern))))
        {
            Console.WriteLine($"No test matches {pattern}");
            outcomes.Add("Failed");
        }

        outcomes.AddRange(from test in tests from arguments in CasesOf(test) select Run(test, arguments));
        int Count(string outcome) => outcomes.Count(each => each == outcome);
        string verdict = Count("Failed") == 0 ? "Passed" : "Failed";
        Console.WriteLine($"{verdict}!  - Failed: {Count("Failed")}, Passed: {Count("Passed")}");
        return Count("Failed") == 0 ? 0 : 1;
    }

    private static bool Matches(MethodInfo method, string pattern) =>
        $"{method.DeclaringType.Name}.{method.Name}".StartsWith(pattern, StringComparison.Ordinal);

    private static IEnumerable<object[]> CasesOf(MethodInfo test)
    {
        if (!test.IsDefined(typeof(TheoryAttribute)))
        {
            return [[]];
        }

        DataAttribute[] sources = [.. test.GetCustomAttributes<DataAttribute>()];
        foreach (MemberDataAttribute source in sources.OfType<MemberDataAttribute>())
        {
            source.MemberType ??= test.DeclaringType;
        }

        return sources.SelectMany(source => source.GetData(test, new DisposalTracker()).AsTask().Result).Select(row => row.GetData());
    }

    private static string Run(MethodInfo test, object[] arguments)
    {
        long started = Stopwatch.GetTimestamp();
        string outcome = "Passed", detail = "";
        object instance = null;
        CultureInfo culture = CultureInfo.CurrentCulture;
        try
        {
            instance = Activator.CreateInstance(test.DeclaringType);
            (test.Invoke(instance, BindingFlags.DoNotWrapExceptions, null, arguments, null) as Task)?.GetAwaiter().GetResult();
        }
        catch (SkipException skip)
        {
            (outcome, detail) = ("Skipped", $"\n{skip.Message.Replace(DynamicSkipToken.Value, "", StringComparison.Ordinal)}");
        }
        catch (Exception failure)
        {
            (outcome, detail) = ("Failed", $"\n{failure}");
        }

        (instance as IDisposable)?.Dispose();
        CultureInfo.CurrentCulture = culture;
        if (Stopwatch.GetElapsedTime(started).TotalSeconds is var seconds && (outcome != "Passed" || seconds >= 1))
        {
            Console.WriteLine($"  {outcome} {test.DeclaringType.Name}.{test.Name} [{seconds:F0} s]{detail}");
        }

        return outcome;
    }
}
