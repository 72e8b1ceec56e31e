using System.Globalization;
using System.Runtime.InteropServices;

namespace SteinPi.Benchmarks;

/// <summary>The time of a pick beside the Python package <c>stein_thinning</c>, in its default kernel. Both must make the same picks.</summary>
internal sealed class SteinThinningComparison : IComparison
{
    public string Name => "thin-python";

    public string Summary => "A pick beside stein_thinning, if importable [--n 1e6] [--d 10] [--m 1000] [--peer-m 6] [--python python3]";

    public int Run(Arguments arguments)
    {
        int n = arguments.Count("n", 1_000_000), d = arguments.Count("d", 10), m = arguments.Count("m", 1000);
        Draws draws = MalaChain.Run(n, d);
        string[] peer = RunPeer(arguments.Text("python") ?? "python3", draws, Math.Clamp(arguments.Count("peer-m", 6), 2, m));
        if (peer is ["absent"])
        {
            Console.WriteLine("Skipped: Python cannot import stein_thinning.");
            return 0;
        }

        double peerSeconds = double.Parse(peer[1], CultureInfo.InvariantCulture);
        Table.Header($"{n} MALA steps, d = {d}", "ms a pick", "speed-up");
        Table.Row($"stein_thinning {peer[0]}, set-up excluded", 1e3 * peerSeconds, 1);
        foreach (int threads in new[] { 1, Environment.ProcessorCount }.Distinct())
        {
            WeightedDraws? thinned = null;
            double seconds = Measure.Seconds(() => thinned = Stein.Thin(draws, m, new() { Geometry = Geometry.Isotropic(), Threads = threads })) / m;
            Table.Row($"SteinPi, {threads} threads, m = {m}, set-up included", 1e3 * seconds, peerSeconds / seconds);
            if (!thinned!.Indices.Zip(peer[2..]).All(pair => $"{pair.First}" == pair.Second))
            {
                throw new InvalidOperationException("The two disagree about the picks.");
            }
        }

        return 0;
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
