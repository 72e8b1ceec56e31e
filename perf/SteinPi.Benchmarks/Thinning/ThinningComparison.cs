using SteinPi.Kernels;
using SteinPi.Thinning;

namespace SteinPi.Benchmarks;

/// <summary>Whole calls of greedy thinning, packing included, beside the C yardstick's loop on the same problem.</summary>
internal sealed class ThinningComparison : IComparison
{
    public string Name => "thin";

    public string Summary =>
        "Greedy thinning beside the C yardstick [--n 1e6] [--d 10] [--m 1000] [--threads] [--rounds 3] " +
        "[--only c,narrow,ours,whitened,kgm,double] [--verify]";

    public int Run(Arguments arguments)
    {
        int n = arguments.Count("n", 1_000_000), d = arguments.Count("d", 10), m = arguments.Count("m", 1000);
        int threads = arguments.Count("threads", Environment.ProcessorCount);
        (Draws draws, FittedGeometry geometry) = LimitProgram.Problem(n, d);
        var options = new ThinOptions { Geometry = geometry, Threads = threads };
        using LimitProgram wide = new(narrow: false), narrow = new(narrow: true);
        Func<double> Timed(ThinOptions chosen) => () => Measure.Seconds(() => Stein.Thin(draws, m, chosen));
        (string Key, string Name, Func<double> Run)[] contenders =
        [
            ("c", "C, as written", () => wide.ThinSeconds(n, d, m, threads)),
            ("narrow", "C, 256-bit vectors", () => narrow.ThinSeconds(n, d, m, threads)),
            ("ours", "SteinPi, the same kernel", Timed(options)),
            ("whitened", "SteinPi, whitened", Timed(options with { Geometry = Geometry.Whitened() })),
            ("kgm", "SteinPi, KGM3", Timed(options with { Kernel = SteinKernel.Kgm(3) })),
            ("double", "SteinPi without its screen", () => Measure.Seconds(() => PlainPicks(draws, m, options))),
        ];
        string[] keys = (arguments.Text("only") ?? "c,narrow,ours,whitened,kgm").Split(',');
        contenders = [.. contenders.Where(contender => keys.Contains(contender.Key))];

        double[] seconds = Measure.Interleaved(arguments.Count("rounds", 3), [.. contenders.Select(contender => contender.Run)]);
        double fastestC = seconds.Where((_, i) => contenders[i].Key is "c" or "narrow").DefaultIfEmpty(double.NaN).Min();
        Table.Header($"n = {n}, d = {d}, m = {m}, {threads} threads", "seconds", "ns a pair", "ratio to the faster C");
        for (int i = 0; i < seconds.Length; i++)
        {
            Table.Row(contenders[i].Name, seconds[i], 1e9 * seconds[i] / n / m, double.IsNaN(fastestC) ? "" : seconds[i] / fastestC);
        }

        return arguments.Has("verify") ? Verify(draws, m, options) : 0;
    }

    private static int Verify(Draws draws, int count, ThinOptions options)
    {
        using var workspace = new Workspace(retainedBytes: long.MaxValue);
        int[] picks = new int[count];
        workspace.Thin(draws.View, picks, options);
        bool same = picks.SequenceEqual(PlainPicks(draws, count, options));
        double share = workspace.Context.Arena.ReservedBytes / (2.0 * draws.Points.Length * sizeof(double));
        Console.WriteLine($"\nThe picks {(same ? "are" : "ARE NOT")} those of the double-precision loop.");
        Console.WriteLine($"Scratch memory is {share:F2} of the input.");
        return same ? 0 : 1;
    }

    private static int[] PlainPicks(Draws draws, int count, ThinOptions options)
    {
        using var workspace = new Workspace();
        using Workspace.Call call = workspace.Enter("thin", options, default);
        PackedDraws packed = PackedDraws.Create(workspace.Context, draws.View, options);
        int[] states = new int[count];
        Greedy.Pick(workspace.Context, packed.Points, states, distinct: false);
        return [.. states.Select(state => packed.Rows.FirstRows[state])];
    }
}
