using BenchmarkDotNet.Attributes;

namespace SteinPi.Benchmarks;

/// <summary>Optimal weights for a MALA chain, from the draws to the certificate, on a warm workspace.</summary>
[MemoryDiagnoser]
public class WeightsBenchmarks
{
    private Workspace _workspace = null!;
    private Draws _draws = null!;
    private double[] _weights = [];

    /// <summary>The chain's length.</summary>
    [Params(500, 3000)]
    public int Steps { get; set; }

    /// <summary>Most points go at 3, and most stay at 10.</summary>
    [Params(3, 10)]
    public int Dimension { get; set; }

    /// <summary>Runs the chain.</summary>
    [GlobalSetup]
    public void Setup() => (_workspace, _draws, _weights) = (new(), GaussianChain.Run(Steps, Dimension), new double[Steps]);

    /// <summary>Frees the workspace.</summary>
    [GlobalCleanup]
    public void Cleanup() => _workspace.Dispose();

    /// <summary>One call.</summary>
    [Benchmark]
    public double Weigh() => _workspace.Weigh(_draws.View, _weights).Ksd;
}
