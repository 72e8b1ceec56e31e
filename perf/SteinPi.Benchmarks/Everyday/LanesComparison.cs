using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Benchmarks;

internal sealed class LanesComparison : IComparison
{
    public string Name => "lanes";

    public string Summary =>
        "The everyday models' gradients, or their runs beside another build [--against FOLDER] [--mode chains|default|tape] [--only NAME]";

    public int Run(Arguments arguments)
    {
        Example[] examples = [.. Example.All().Where(example => example.Name == (arguments.Text("only") ?? example.Name))];
        if (arguments.Text("against") is { } folder)
        {
            CompareRuns(examples, Release.In(folder), arguments.Text("mode") ?? "chains", arguments.Count("rounds", 3));
            return 0;
        }

        Table.Header("ns for each point", "d", "tape", "1 lane", "4 lanes", "all lanes", "product, all lanes", "µs to trace");
        foreach (Example example in examples)
        {
            using var context = new Context();
            double tracing = Enumerable.Range(0, 5).Min(_ => Measure.Seconds(() =>
            {
                context.End(long.MaxValue);
                example.Model.Prepare(context, []).BatchSize(Wide.MostLanes, threads: 1);
            }));
            Target traced = example.Model.Prepare(context, []);
            int most = Wide.MostAt(context.Width);
            Table.Row(
                example.Name, traced.Dimension, Nanoseconds(example.Model, 1), Nanoseconds(traced, 1), Nanoseconds(traced, 4),
                Nanoseconds(traced, most), Nanoseconds(traced, most, isProduct: true), 1e6 * tracing);
        }

        return 0;
    }

    /// <summary>The least time for each point, of several tries.</summary>
    public static unsafe double Nanoseconds(Target target, int count, bool isProduct = false)
    {
        const int Calls = 200;
        using var arena = new Arena();
        int length = count * target.Dimension;
        Block<double> points = arena.Copy<double>([.. Inputs.Normals(length, seed: 1).Select(value => 0.3 * value)]);
        Block<double> results = arena.Take<double>(length + count);
        (Batch input, Batch output) = (Batch.Lanes(points.Pointer, count), Batch.Lanes(results.Pointer, count));
        return 1e9 / Calls / count * Enumerable.Range(0, 15).Min(_ => Measure.Seconds(() =>
        {
            for (int call = 0; call < Calls; call++)
            {
                if (isProduct)
                {
                    target.HessianProducts(count, input, input, output);
                }
                else if (count == 1)
                {
                    target.LogDensity(points, results.Span[..length]);
                }
                else
                {
                    target.LogDensities(count, input, results.Pointer + length, output);
                }
            }
        }));
    }

    private static void CompareRuns(Example[] examples, Func<string, string, int, int, double[]> other, string mode, int rounds)
    {
        int[] counts = mode == "chains" ? [1, 4, 16] : [4];
        Table.Header(["ns for each gradient", .. counts.SelectMany(chains => new[] { $"{chains} chains, then", "now", "gain" })]);
        var gains = examples.Select(example =>
        {
            double[][] times =
                [.. counts.Select(chains => Measure.Interleaved(rounds, () => Time(other, chains), () => Time(Release.Own, chains)))];
            Table.Row([example.Name, .. times.SelectMany(pair => new object[] { pair[0], pair[1], pair[0] / pair[1] })]);
            return (example.HasLoops, Gains: times.Select(pair => pair[0] / pair[1]).ToArray());

            double Time(Func<string, string, int, int, double[]> run, int chains) =>
                run(example.Name, mode, chains, 1) is var result ? 1e9 * result[0] / result[1] : 0;
        }).ToArray();
        foreach (var kind in gains.GroupBy(row => row.HasLoops))
        {
            Table.Row(
            [
                kind.Key ? "loop models" : "vector models",
                .. counts.SelectMany((_, i) => new object[] { "", "", Measure.GeometricMean(kind.Select(row => row.Gains[i])) }),
            ]);
        }
    }
}
