using System.Globalization;
using System.Runtime.InteropServices;

namespace SteinPi.Benchmarks;

/// <summary>The time of a pick beside the Python package <c>stein_thinning</c>, in its default kernel. Both must make the same picks.</summary>
internal sealed class SteinThinningComparison : IComparison
{
    public string Name => "thin-python";

    public string Summary =>
        "A pick beside stein_thinning, if importable [--n 1e6] [--d 10] [--m 1000] [--peer-m 6] [--rounds 3] [--python python3]";

    public int Run(Arguments arguments)
    {
        int n = arguments.Count("n", 1_000_000), d = arguments.Count("d", 10), m = arguments.Count("m", 1000);
        Draws draws = MalaChain.Run(n, d);
        string python = arguments.Text("python") ?? "python3";
        if (RunPeer(python, MalaChain.Run(100, d), 2) is ["absent"])
        {
            Console.WriteLine("Skipped: Python cannot import stein_thinning.");
            return 0;
        }

        string[] peer = [];
        double TimePeer()
        {
            peer = RunPeer(python, draws, Math.Clamp(arguments.Count("peer-m", 6), 2, m));
            return double.Parse(peer[1], CultureInfo.InvariantCulture);
        }

        int[] threads = [.. new[] { 1, Environment.ProcessorCount }.Distinct()];
        double[] seconds = Measure.Interleaved(
            arguments.Count("rounds", 3), [TimePeer, .. threads.Select<int, Func<double>>(count => () => TimePick(draws, m, count, peer[2..]))]);
        Table.Header($"{n} MALA steps, d = {d}", "ms a pick", "speed-up");
        Table.Row($"stein_thinning {peer[0]}, set-up excluded", 1e3 * seconds[0], 1);
        for (int i = 0; i < threads.Length; i++)
        {
            Table.Row($"SteinPi, {threads[i]} threads, m = {m}, set-up included", 1e3 * seconds[i + 1], seconds[0] / seconds[i + 1]);
        }

        return 0;
    }

    private static double TimePick(Draws draws, int count, int threads, string[] peerPicks)
    {
        IReadOnlyList<int> picks = [];
        double seconds = Measure.Seconds(() => picks = Stein.Thin(draws, count, new() { Geometry = Geometry.Isotropic(), Threads = threads }).Indices);
        return picks.Take(peerPicks.Length).Select(pick => $"{pick}").SequenceEqual(peerPicks)
            ? seconds / count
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
            return Machine.Run(python, [Machine.Peer("stein_thinning_picks.py"), points, scores, $"{draws.Dimension}", $"{count}"]).Trim().Split(' ');
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
