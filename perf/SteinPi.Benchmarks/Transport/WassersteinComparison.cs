namespace SteinPi.Benchmarks;

internal sealed class WassersteinComparison : IComparison
{
    public string Name => "wasserstein";

    public string Summary => "Exact 1-Wasserstein distance from n weighted to m Gaussian draws [--n 3000] [--m 1e4] [--d] [--threads]";

    public int Run(Arguments arguments)
    {
        int n = arguments.Count("n", 3000), m = arguments.Count("m", 10_000);
        var options = new SteinOptions { Threads = arguments.Count("threads", Environment.ProcessorCount) };
        var random = new Random(2);
        double[] weights = [.. Enumerable.Range(0, n).Select(_ => -Math.Log(1 - random.NextDouble()))];
        int[] dimensions = arguments.Has("d") ? [arguments.Count("d", 0)] : [1, 3, 10, 66];

        Table.Header($"{n} × {m}, {options.Threads} threads", "distance", "seconds", "scratch MB", "MB of a cost matrix");
        foreach (int d in dimensions)
        {
            ReadOnlyMemory<double> points = LimitProgram.Problem(n + m, d).Draws.Points;
            Draws first = new(points[..(n * d)], default, d), second = new(points[(n * d)..], default, d);
            using var workspace = new Workspace(long.MaxValue);
            double distance = 0;
            double seconds =
                Measure.Seconds(() => distance = workspace.Wasserstein(first.View, second.View, weights, [], options, default));
            Table.Row($"d = {d}", distance, seconds, workspace.Context.Arena.ReservedBytes / 1e6, 8e-6 * n * m);
        }

        return 0;
    }
}
