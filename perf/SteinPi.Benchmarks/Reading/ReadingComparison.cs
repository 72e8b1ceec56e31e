using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using SteinPi.IO;

namespace SteinPi.Benchmarks;

/// <summary>Reads a CSV file in a fresh process, as the tool does, beside <c>numpy.loadtxt</c>. Both must read the same bits.</summary>
internal sealed class ReadingComparison : IComparison
{
    private const int BatchRows = 1 << 14;

    public string Name => "read";

    public string Summary =>
        "CSV against numpy.loadtxt [--rows 1e6] [--d 10] [--digits 6|17|19] [--rounds 3] [--stream] [--python python3]";

    public int Run(Arguments arguments)
    {
        if (arguments.Text("file") is string file)
        {
            return ReadOnce(file, arguments.Count("threads", 0), arguments.Has("stream"));
        }

        int rows = arguments.Count("rows", 1_000_000), dimension = arguments.Count("d", 10);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("steinpi-read");
        try
        {
            Table.Header("rows × d", "digits", "threads", "seconds", "loadtxt seconds", "speed-up", "peak MB", "peak ÷ numbers");
            foreach (int digits in arguments.Has("digits") ? [arguments.Count("digits", 0)] : (int[])[6, 17, 19])
            {
                string path = Path.Combine(folder.FullName, "draws.csv");
                SyntheticCsv.Write(path, rows, dimension, digits);
                Compare(path, rows, dimension, digits, arguments);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        return 0;
    }

    private static void Compare(string path, int rows, int dimension, int digits, Arguments arguments)
    {
        HashSet<string> checksums = [];
        int[] threads = [.. new[] { 1, Environment.ProcessorCount }.Distinct()];
        double[] peaks = new double[threads.Length];
        double Record(string output, int? contender = null)
        {
            string[] words = output.Trim().Split('\n')[^1].Split(' ');
            checksums.Add(words[1]);
            if (contender is int index)
            {
                peaks[index] = Math.Max(peaks[index], double.Parse(words[2], CultureInfo.InvariantCulture));
            }

            return double.Parse(words[0], CultureInfo.InvariantCulture);
        }

        double[] seconds = Measure.Interleaved(arguments.Count("rounds", 3),
        [
            .. threads.Select<int, Func<double>>((count, index) => () => Record(RunFresh(path, count, arguments.Has("stream")), index)),
            () => Record(Machine.Run(arguments.Text("python") ?? "python3", [Machine.Peer("loadtxt.py"), path])),
        ]);
        if (checksums.Count != 1)
        {
            throw new InvalidOperationException("The readers disagree about the file's numbers.");
        }

        for (int i = 0; i < threads.Length; i++)
        {
            double bytes = (double)rows * dimension * sizeof(double);
            (double ours, double theirs) = (seconds[i], seconds[^1]);
            Table.Row($"{rows} × {dimension}", digits, threads[i], ours, theirs, theirs / ours, peaks[i] / 1e6, peaks[i] / bytes);
        }
    }

    /// <summary>Runs <see cref="ReadOnce"/> under the tool's compiler settings.</summary>
    private static string RunFresh(string path, int threads, bool isStreamed) => Machine.Run(
        Path.Combine(AppContext.BaseDirectory, "SteinPi.Benchmarks"),
        ["read", "--file", path, "--threads", $"{threads}", isStreamed ? "--stream" : "--whole"],
        ("DOTNET_TieredCompilation", "1"),
        ("DOTNET_TieredPGO", "0"));

    /// <summary>Prints the seconds, a checksum and the process's peak memory.</summary>
    private static int ReadOnce(string path, int threads, bool isStreamed)
    {
        var options = new ReadOptions { RequireScores = false, Threads = threads };
        DrawsTable? table = null;
        ulong checksum = 0;
        double seconds = isStreamed
            ? Measure.Seconds(() => checksum = SumInBatches(path, options))
            : Measure.Seconds(() => table = DrawsFile.Read([path], options));
        checksum += table is null ? 0 : SumBits(table.Points.Span);
        Console.WriteLine(FormattableString.Invariant($"{seconds} {checksum} {Process.GetCurrentProcess().PeakWorkingSet64}"));
        return 0;
    }

    private static ulong SumInBatches(string path, ReadOptions options)
    {
        using var reader = new DrawsReader([path], options);
        double[] batch = new double[BatchRows * reader.Info.Dimension];
        ulong sum = 0;
        while (reader.Read(batch, []) is > 0 and int rows)
        {
            sum += SumBits(batch.AsSpan(0, rows * reader.Info.Dimension));
        }

        return sum;
    }

    private static ulong SumBits(ReadOnlySpan<double> values) =>
        System.Numerics.Tensors.TensorPrimitives.Sum(MemoryMarshal.Cast<double, ulong>(values));
}
