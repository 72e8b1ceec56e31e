using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace SteinPi.Benchmarks;

/// <summary>
/// Thinning and all-pairs KSD beside the C yardstick, for BenchmarkDotNet. It times the C's whole process, which first makes its own
/// input: about 4% of thinning at the full size, and nothing for the KSD. The commands <c>thin</c> and <c>ksd</c> use the C's own clock.
/// </summary>
[MemoryDiagnoser]
[WarmupCount(0)]
[IterationCount(3)]
[InvocationCount(1, 1)]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class YardstickBenchmarks
{
    private const int PointsInThinningForEachInKsd = 10;

    private LimitProgram _asWritten = null!;
    private LimitProgram _narrow = null!;
    private Draws _thinned = null!;
    private Draws _measured = null!;
    private ThinOptions _options = null!;

    /// <summary>The draws to thin. The KSD is of a tenth as many.</summary>
    [Params(100_000, 1_000_000)]
    public int N { get; set; }

    [Params(10)]
    public int D { get; set; }

    [Params(1000)]
    public int M { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        (_asWritten, _narrow) = (new(narrow: false), new(narrow: true));
        (_thinned, FittedGeometry geometry) = LimitProgram.Problem(N, D);
        _measured = LimitProgram.Problem(N / PointsInThinningForEachInKsd, D).Draws;
        _options = new() { Geometry = geometry };
    }

    [GlobalCleanup]
    public void Cleanup()
    {
        _asWritten.Dispose();
        _narrow.Dispose();
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("thin")]
    public double ThinInC() => _asWritten.ThinSeconds(N, D, M, _options.Threads);

    [Benchmark]
    [BenchmarkCategory("thin")]
    public double ThinInNarrowC() => _narrow.ThinSeconds(N, D, M, _options.Threads);

    [Benchmark]
    [BenchmarkCategory("thin")]
    public double Thin() => Stein.Thin(_thinned, M, _options).Ksd;

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("ksd")]
    public double KsdInC() => _asWritten.DiscrepancySeconds(_measured.Count, D, _options.Threads);

    [Benchmark]
    [BenchmarkCategory("ksd")]
    public double KsdInNarrowC() => _narrow.DiscrepancySeconds(_measured.Count, D, _options.Threads);

    [Benchmark]
    [BenchmarkCategory("ksd")]
    public double Ksd() => Stein.Discrepancy(_measured, _options);
}
