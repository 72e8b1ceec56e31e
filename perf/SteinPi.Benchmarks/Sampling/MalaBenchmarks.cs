using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;

namespace SteinPi.Benchmarks;

/// <summary>One recorded MALA step on a 10-dimensional normal, beside the target's own cost.</summary>
[MemoryDiagnoser]
[SuppressMessage("Design", "CA1001", Justification = "BenchmarkDotNet calls Cleanup.")]
public class MalaBenchmarks
{
    private const int Steps = 10_000;

    private readonly StandardNormal _target = new(10);
    private MalaRun _run = null!;

    /// <summary>What the chain samples.</summary>
    [Params(Invariant.Pi, Invariant.P)]
    public Invariant Invariant { get; set; }

    /// <summary>Warms the chain up.</summary>
    [GlobalSetup]
    public void Setup() => _run = new(_target, new() { Invariant = Invariant, Chains = 1, Draws = Steps, Threads = 1 });

    /// <summary>Frees the chain's memory.</summary>
    [GlobalCleanup]
    public void Cleanup() => _run.Dispose();

    /// <summary>The calls of the target that a step makes.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public double TargetAlone() => MalaRun.EvaluateTarget(_target, Invariant, Steps);

    /// <summary>A whole step.</summary>
    [Benchmark(OperationsPerInvoke = Steps)]
    public int Step() => _run.Run();
}
