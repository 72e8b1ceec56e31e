using SteinPi.AutoDiff;

namespace SteinPi.Tests;

/// <summary>One request of each kind that a service makes, with its inputs and buffers ready.</summary>
internal static class Requests
{
    public const int Dimension = 4;

    public static Target Normal { get; } = Target.Create(Dimension, StandardNormal);

    public static SampleOptions SmallRun { get; } = new() { Chains = 2, Draws = 60, Warmup = 100, Threads = 1 };

    public static double StandardNormal(ReadOnlySpan<double> point, Span<double> score)
    {
        double logDensity = 0;
        for (int k = 0; k < point.Length; k++)
        {
            score[k] = -point[k];
            logDensity -= 0.5 * point[k] * point[k];
        }

        return logDensity;
    }

    /// <summary>A standard normal that first runs an action, on whichever thread evaluates it.</summary>
    public static Target Observed(Action action) => Target.Create(Dimension, (point, score) =>
    {
        action();
        return StandardNormal(point, score);
    });

    public static Model Logistic()
    {
        const int Rows = 40;
        double[] x = Fixtures.Normals(Rows * (Dimension - 1), seed: 1), noise = Fixtures.Normals(Rows, seed: 2);
        int[] y = [.. noise.Select((e, row) => x[row * (Dimension - 1)] + e > 0 ? 1 : 0)];
        return new LogisticRegression(new DataMatrix(x, Rows, Dimension - 1), y);
    }

    /// <summary>The means and then the standard deviations from a small inference.</summary>
    public static double[] Summaries(
        this Workspace workspace, Target target, SampleOptions options = null, CancellationToken token = default)
    {
        double[] summaries = new double[2 * Dimension];
        workspace.Sample(target, summaries.AsSpan(0, Dimension), summaries.AsSpan(Dimension), options ?? SmallRun, token);
        return summaries;
    }

    /// <summary>Each is large enough to be shared among the threads, and the weights to reach BLAS.</summary>
    public static (string Name, Action<Workspace, CancellationToken> Call)[] All(int threads)
    {
        Draws many = Fixtures.Gaussian(9000, Dimension, seed: 1, repeats: 0.3);
        Draws few = Fixtures.Gaussian(400, Dimension, seed: 2, repeats: 0.2);
        int[] picks = new int[20];
        double[] weights = new double[few.Count], mean = new double[Dimension], sd = new double[Dimension];
        var thin = new ThinOptions { Threads = threads };
        WeighOptions weigh = new() { Threads = threads, TimeLimit = TimeSpan.FromHours(1) }, sparse = weigh with { MaxPoints = 30 };
        SteinOptions kgm = weigh with { Kernel = SteinKernel.Kgm(3) };
        SampleOptions run = SmallRun with { Threads = threads }, thinned = run with { Method = SampleMethod.Thin, ThinCount = 20 };
        SampleOptions resumed = run with { Warmup = null, Adaptation = Stein.Sample(Normal, run).Adaptation };
        SampleOptions calibrated = run with { Method = SampleMethod.Calibrated };
        SummaryOptions summary = new() { Threads = threads, Chains = 2, TimeLimit = TimeSpan.FromHours(1) };
        Estimate[] means = new Estimate[Dimension], sds = new Estimate[Dimension], quantiles = new Estimate[3 * Dimension];
        Model model = Logistic();
        return
        [
            ("thin", (workspace, token) => workspace.Thin(many.View, picks, thin, token)),
            ("discrepancy", (workspace, token) => workspace.Discrepancy(few.View, weigh, token)),
            ("discrepancy with KGM", (workspace, token) => workspace.Discrepancy(few.View, kgm, token)),
            ("weigh", (workspace, token) => workspace.Weigh(few.View, weights, weigh, token)),
            ("weigh a few points", (workspace, token) => workspace.Weigh(few.View, weights, sparse, token)),
            ("sample and weigh", (workspace, token) => workspace.Sample(Normal, mean, sd, run, token)),
            ("sample and thin", (workspace, token) => workspace.Sample(Normal, mean, sd, thinned, token)),
            ("sample without warm-up", (workspace, token) => workspace.Sample(Normal, mean, sd, resumed, token)),
            ("summarize", (workspace, token) => workspace.Summarize(few.View, [], means, sds, quantiles, summary, token)),
            ("calibrate", (workspace, token) => workspace.Calibrate(few.View, weights, weigh, token)),
            ("sample with errors", (workspace, token) => workspace.Sample(model, means, sds, quantiles, calibrated, token)),
            ("sample a model", (workspace, token) => workspace.Sample(model, mean, sd, run, token)),
        ];
    }

    /// <summary>The other kernels, geometries and methods, on one thread.</summary>
    public static (string Name, Action<Workspace, CancellationToken> Call)[] Variants()
    {
        Draws many = Fixtures.Gaussian(30_000, Dimension, seed: 1), few = Fixtures.Gaussian(200, Dimension, seed: 2, repeats: 0.2);
        int[] picks = new int[150];
        double[] weights = new double[few.Count], mean = new double[Dimension], sd = new double[Dimension];
        ThinOptions thin = new() { Threads = 1 };
        WeighOptions weigh = new() { Threads = 1 };
        Action<Workspace, CancellationToken> Thin(ThinOptions options) =>
            (w, token) => w.Thin(few.View, picks.AsSpan(0, 20), options, token);
        Action<Workspace, CancellationToken> Weigh(WeighOptions options) => (w, token) => w.Weigh(few.View, weights, options, token);
        Action<Workspace, CancellationToken> Sample(SampleOptions options) => (w, token) => w.Sample(Normal, mean, sd, options, token);
        return
        [
            ("thin through the screen", (workspace, token) => workspace.Thin(many.View, picks, thin, token)),
            ("thin by swaps", Thin(thin with { Method = ThinningMethod.Swap })),
            ("thin by moments", Thin(thin with { Method = ThinningMethod.Moments })),
            ("thin with regularisation", Thin(thin with { Regularization = new() { Target = Normal } })),
            ("thin without gradients", Thin(thin with { GradientFree = new() })),
            ("thin at the median length", Thin(thin with { Geometry = Geometry.Median(), Distinct = true })),
            ("thin by the Hessian", Thin(thin with { Geometry = Geometry.Hessian(Normal) })),
            ("weigh from a warm start", Weigh(weigh with { WarmStart = Enumerable.Repeat(1.0, few.Count).ToArray() })),
            ("weigh in little memory", Weigh(weigh with { MemoryLimit = 100_000 })),
            ("weigh with no time", Weigh(weigh with { TimeLimit = TimeSpan.Zero })),
            ("weighted discrepancy", (workspace, token) => workspace.WeightedDiscrepancy(few.View, weights, weigh, token)),
            ("sample with KGM", Sample(SmallRun with { Kernel = SteinKernel.Kgm(3) })),
            ("sample with importance weights", Sample(SmallRun with { Method = SampleMethod.Importance })),
            ("sample with a warning", Sample(SmallRun with { Method = SampleMethod.None, Invariant = Invariant.Power })),
        ];
    }
}
