using System.Reflection;
using System.Runtime.Loader;

namespace SteinPi.Benchmarks;

/// <summary>Whole runs of the examples, through the public API alone, so that another build of the library can make them too.</summary>
internal static class Release
{
    /// <summary>Makes one run, on one thread, from an example's name, a mode, the chains and a seed.</summary>
    /// <remarks>It returns the seconds, the gradients, and then each parameter's mean. Only the runtime's own types cross builds.</remarks>
    public static Func<string, string, int, int, double[]> Own { get; } = Run;

    private static Dictionary<string, Example> Examples => field ??= Example.All().ToDictionary(example => example.Name);

    /// <summary>The same, bound to the libraries in a folder.</summary>
    public static Func<string, string, int, int, double[]> In(string folder) =>
        (Func<string, string, int, int, double[]>)new Libraries(folder).LoadFromAssemblyPath(typeof(Release).Assembly.Location)
            .GetType(typeof(Release).FullName!, throwOnError: true)!.GetProperty(nameof(Own))!.GetValue(null)!;

    private static double[] Run(string name, string mode, int chains, int seed)
    {
        Target model = Examples[name].Model;
        var options = new SampleOptions { Chains = chains, Threads = 1, Seed = seed };
        if (mode == "tape")
        {
            double[] point = new double[model.Dimension], score = new double[model.Dimension];
            return [Measure.Seconds(() => _ = Enumerable.Range(0, 1000).Sum(_ => model.LogDensity(point, score))), 1000];
        }

        Posterior? posterior = null;
        double seconds = Measure.Seconds(() => posterior = Stein.Sample(model, mode switch
        {
            "default" => options,

            // The same chains as the default's, with next to no work after them.
            _ => options with { Method = SampleMethod.Importance, CheckResult = false, KeepRejected = false },
        }));
        if (mode == "chains")
        {
            // RunChains has no report, and stays on Π unless it is told.
            seconds = Measure.Seconds(() => Stein.RunChains(model, options with { Invariant = posterior!.Report.Invariant }));
        }

        return [seconds, posterior!.Report.Gradients, .. posterior.Mean()];
    }

    private sealed class Libraries(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            Path.GetFullPath(Path.Combine(folder, $"{assemblyName.Name}.dll")) is var path && File.Exists(path)
                ? LoadFromAssemblyPath(path)
                : null;
    }
}
