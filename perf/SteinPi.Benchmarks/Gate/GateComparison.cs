using System.Diagnostics;
using System.Reflection;
using System.Runtime;

namespace SteinPi.Benchmarks;

/// <summary>The regression gate. It exits with 0 if it passes, 1 if it fails and 2 if it cannot run.</summary>
internal sealed class GateComparison : IComparison
{
    public string Name => "gate";

    public string Summary =>
        "Fails on a regression in time, allocations or counts [--accept] [--against REF] " +
        "[--plant-slowdown 2] [--plant-allocation] [--plant-in NAME]";

    public int Run(Arguments arguments)
    {
        try
        {
            if (typeof(Stein).Assembly.GetCustomAttribute<DebuggableAttribute>() is { IsJITOptimizerDisabled: true })
            {
                throw new InvalidOperationException("The gate needs an optimised build: give `-c Release`.");
            }

            // A background collection would count the unused part of a thread's allocation buffer as allocated.
            GCSettings.LatencyMode = GCLatencyMode.Batch;
            if (arguments.Has("accept"))
            {
                BaselineGate.Accept();
                return 0;
            }

            Func<Workload, Workload> plant = Plant(arguments);
            GateReport report = arguments.Text("against") is { } reference ? CommitGate.Check(reference, plant) : BaselineGate.Check(plant);
            report.Publish();
            return report.Passed ? 0 : 1;
        }
        catch (Exception exception)
            when (exception is ArgumentException or FormatException or InvalidDataException or InvalidOperationException)
        {
            Console.Error.WriteLine(exception.Message);
            return 2;
        }
        catch (Exception exception) when (exception is MissingMemberException or TypeLoadException)
        {
            Console.Error.WriteLine($"That commit is too old for the gate's workloads. {exception.Message}");
            return 2;
        }
    }

    /// <summary>Spoils workloads on purpose, to show that the gate notices.</summary>
    private static Func<Workload, Workload> Plant(Arguments arguments)
    {
        (double factor, bool allocate) = (arguments.Number("plant-slowdown", 1), arguments.Has("plant-allocation"));
        string only = arguments.Text("plant-in") ?? "";
        return workload =>
        {
            if (workload.Name.StartsWith(only, StringComparison.OrdinalIgnoreCase))
            {
                workload = factor > 1 ? workload.SlowedBy(factor) : workload;
                workload = allocate ? workload.Allocating() : workload;
            }

            return workload;
        };
    }
}
