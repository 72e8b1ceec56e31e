using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SteinPi.Benchmarks;

IComparison[] comparisons =
[
    .. typeof(IComparison).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IComparison)))
        .Select(type => (IComparison)Activator.CreateInstance(type)!)
        .OrderBy(comparison => comparison.Name, StringComparer.Ordinal),
];

switch (args)
{
    case ["bdn", .. var rest]:
        // In this process: a generated project would rebuild the library for every run.
        Job job = Job.Default.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: false)).AsDefault();
        var summaries = BenchmarkSwitcher.FromAssembly(typeof(IComparison).Assembly).Run(rest, DefaultConfig.Instance.AddJob(job));
        return summaries.Any(summary => summary.HasCriticalValidationErrors) ? 1 : 0;

    case [var name, .. var rest] when comparisons.FirstOrDefault(comparison => comparison.Name == name) is { } chosen:
        Console.WriteLine($"{Machine.Description}\n");
        return chosen.Run(new Arguments(rest));

    default:
        Console.Error.WriteLine("usage: SteinPi.Benchmarks NAME [--option value]...\n");
        Console.Error.WriteLine($"  {"bdn",-18}BenchmarkDotNet, with its own options, such as --filter '*'");
        foreach (IComparison comparison in comparisons)
        {
            Console.Error.WriteLine($"  {comparison.Name,-18}{comparison.Summary}");
        }

        return 2;
}
