using SteinPi.IO;
using SteinPi.Numerics;

namespace SteinPi.Benchmarks;

/// <summary>What the gate measures. A change here needs a new baseline.</summary>
/// <remarks>The calls keep to the public API, so that they also run against another commit's build of the library.</remarks>
internal sealed class Workloads : IDisposable
{
    private const int Dimension = 10;

    private readonly Workspace _workspace = new();
    private readonly string _csv = Path.GetTempFileName();
    private DrawsReader? _reader;

    public Workload[] Create() =>
    [
        PairLoop(),
        Thinning("thinning, small", n: 1500, m: 400),

        // Large enough for the screen, which the small one does not use.
        Thinning("thinning, large", n: 24_000, m: 250),
        Weights(),
        Mala(),
        Gradient(),
        Csv(),
        Inference("inference", SampleMethod.Weights),

        // Last, because an older commit's build has no such method.
        .. Enum.IsDefined(SampleMethod.Calibrated) ? [Inference("inference, calibrated", SampleMethod.Calibrated)] : (Workload[])[],
        Replay(),
        LaneChains("MALA in lanes", SamplerKind.Mala, warmup: 400),
        LaneChains("NUTS in lanes", SamplerKind.Nuts, warmup: 60),
        CheckedThinning(),
    ];

    /// <summary>The same in the runtime's own types, which can pass from one load context to another.</summary>
    public (string Name, Action Run, Action Prepare)[] Export() =>
        [.. Create().Select(workload => (workload.Name, workload.Run, workload.Prepare))];

    /// <summary>Runs a workload once and returns the library's own counts of its operations.</summary>
    public Operations CountOperations(Workload workload)
    {
        _workspace.Context.Counters = default;
        workload.Prepare();
        workload.Run();
        Counters counted = _workspace.Context.Counters;
        return new(counted.KernelEvaluations, counted.Factorisations, counted.GradientEvaluations);
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _workspace.Dispose();
        File.Delete(_csv);
    }

    private Workload PairLoop()
    {
        Draws draws = Inputs.NormalDraws(1000, Dimension);
        var options = new SteinOptions { Threads = 1 };
        return new("pair loop", () => _workspace.Discrepancy(draws.View, options));
    }

    private Workload Thinning(string name, int n, int m)
    {
        Draws draws = Inputs.NormalDraws(n, Dimension);
        int[] picks = new int[m];
        var options = new ThinOptions { Threads = 1, Geometry = Stein.FitGeometry(draws, new SteinOptions { Threads = 1 }) };
        return new(name, () => _workspace.Thin(draws.View, picks, options));
    }

    /// <summary>So small that the check is most of it.</summary>
    private Workload CheckedThinning()
    {
        (Draws draws, int[] picks) = (Inputs.NormalDraws(1000, Dimension), new int[50]);
        var options = new ThinOptions { Threads = 1 };
        return new("thinning, checked", () => _workspace.Thin(draws.View, picks, options)) { CountsDependOnRounding = true };
    }

    private static Workload Replay()
    {
        Target model = Series.Kalman(seed: 1).Model;
        double[] points = Inputs.Normals(2000 * model.Dimension, seed: 4);
        var options = new SteinOptions { Threads = 1 };
        return new("replay", () => Stein.Score(model, points, options));
    }

    private Workload LaneChains(string name, SamplerKind sampler, int warmup)
    {
        Target model = Inputs.Logistic(rows: 20, Dimension);
        double[] mean = new double[Dimension], sd = new double[Dimension];
        var options =
            new SampleOptions { Threads = 1, Chains = 16, Warmup = warmup, Draws = 10, Method = SampleMethod.None, Sampler = sampler };
        options = options with { Adaptation = Stein.Sample(model, options).Adaptation, Blas = "managed" };
        return new(name, () => _workspace.Sample(model, mean, sd, options)) { CountsDependOnRounding = true };
    }

    private Workload Weights()
    {
        Draws draws = Inputs.NormalDraws(400, 5);
        double[] weights = new double[draws.Count];
        var options = new WeighOptions { Threads = 1, Blas = "managed" };
        return new("weights", () => _workspace.Weigh(draws.View, weights, options)) { CountsDependOnRounding = true };
    }

    /// <summary>
    /// Steps on a target that costs next to nothing. They are warm-up's, since draws would be diagnosed and measured too.
    /// </summary>
    private Workload Mala()
    {
        Target target = Inputs.NormalTarget(Dimension);
        double[] mean = new double[Dimension], sd = new double[Dimension];
        var options = new SampleOptions { Threads = 1, Chains = 1, Warmup = 4000, Draws = 10, Method = SampleMethod.None };
        options = options with { Adaptation = Stein.Sample(target, options).Adaptation };
        return new("MALA steps", () => _workspace.Sample(target, mean, sd, options));
    }

    /// <summary>The latency benchmark's small inference.</summary>
    private Workload Inference(string name, SampleMethod method)
    {
        (Target model, SampleOptions options) = Inputs.SmallInference(threads: 1);
        double[] mean = new double[model.Dimension], sd = new double[model.Dimension];
        options = options with { Method = method, Blas = "managed" };
        return new(name, () => _workspace.Sample(model, mean, sd, options)) { CountsDependOnRounding = true };
    }

    private static Workload Gradient()
    {
        Target model = Inputs.Logistic(rows: 1000, Dimension);
        double[] points = Inputs.Normals(200 * Dimension, seed: 4), score = new double[Dimension];
        return new("gradients", () =>
        {
            for (int start = 0; start < points.Length; start += Dimension)
            {
                model.LogDensity(points.AsSpan(start, Dimension), score);
            }
        });
    }

    /// <summary>The second half of a file. Opening a file takes what the system decides, and allocates by the length of its path.</summary>
    private Workload Csv()
    {
        double[] points = new double[4000 * Dimension];
        SyntheticCsv.Write(_csv, 2 * points.Length / Dimension, Dimension, digits: 17);
        var options = new ReadOptions { Threads = 1, RequireScores = false };
        return new("CSV reading", () => _reader!.Read(points, default))
        {
            Prepare = () =>
            {
                _reader?.Dispose();
                _reader = new([_csv], options);
                _reader.Read(points, default);
            },
        };
    }
}
