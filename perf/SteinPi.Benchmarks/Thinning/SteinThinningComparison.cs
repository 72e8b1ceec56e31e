using System.Globalization;
using System.Runtime.InteropServices;

namespace SteinPi.Benchmarks;

/// <summary>A pick beside the Python package <c>stein_thinning</c>, in its default kernel. Both must make the same picks.</summary>
internal sealed class SteinThinningComparison : IComparison
{
    public string Name => "thin-python";

    public string Summary =>
        "A pick beside stein_thinning [--n 1e6] [--d 10] [--m 1000] [--peer-m 6] [--threads] [--rounds 3] [--python python3]";

    public int Run(Arguments arguments)
    {
        int n = arguments.Count("n", 1_000_000), d = arguments.Count("d", 10), m = arguments.Count("m", 1000);
        int threads = arguments.Count("threads", Environment.ProcessorCount);
        string python = arguments.Text("python") ?? "python3";
        if (RunPeer(python, MalaChain.Run(100, d), 2) is ["absent"])
        {
            Console.WriteLine("Skipped: Python cannot import stein_thinning.");
            return 0;
        }

        Draws draws = MalaChain.Run(n, d);
        string[] peer = [];
        double TimePeer()
        {
            peer = RunPeer(python, draws, Math.Clamp(arguments.Count("peer-m", 6), 2, m));
            return double.Parse(peer[1], CultureInfo.InvariantCulture);
        }

        double[] seconds = Measure.Interleaved(
            arguments.Count("rounds", 3),
            TimePeer,
            () => TimeCall(draws, m, threads, peer[2..]),
            () => TimeCall(draws, 1, threads, peer[2..]));
        double each = (seconds[1] - seconds[2]) / (m - 1), whole = seconds[1] / m;
        Table.Header($"{n} MALA steps, d = {d}, m = {m}, {threads} threads", "ms a pick", "speed-up");
        Table.Row($"stein_thinning {peer[0]}, each pick after the first", 1e3 * seconds[0], 1);
        Table.Row("SteinPi, each pick after the first", 1e3 * each, seconds[0] / each);
        Table.Row("SteinPi, the whole call ÷ m", 1e3 * whole, seconds[0] / whole);
        return 0;
    }

    private static double TimeCall(Draws draws, int count, int threads, string[] peerPicks)
    {
        var options = new ThinOptions { Geometry = Geometry.Isotropic(), Threads = threads };
        IReadOnlyList<int> picks = [];
        double seconds = Measure.Seconds(() => picks = Stein.Thin(draws, count, options).Indices);
        return picks.Zip(peerPicks).All(pair => $"{pair.First}" == pair.Second)
            ? seconds
            : throw new InvalidOperationException("The two disagree about the picks.");
    }

    private static string[] RunPeer(string python, Draws draws, int count)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("steinpi-thin");
        try
        {
            string points = Path.Combine(folder.FullName, "points"), scores = Path.Combine(folder.FullName, "scores");
            File.WriteAllBytes(points, MemoryMarshal.AsBytes(draws.Points.Span));
            File.WriteAllBytes(scores, MemoryMarshal.AsBytes(draws.Scores.Span));
            string[] command = [Machine.Peer("stein_thinning_picks.py"), points, scores, $"{draws.Dimension}", $"{count}"];
            return Machine.Run(python, command).Trim().Split(' ');
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
