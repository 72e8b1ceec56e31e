using System.Globalization;

namespace SteinPi.Benchmarks;

/// <summary>The C yardstick, <c>perf/peers/limit.c</c>, compiled for this processor.</summary>
internal sealed class LimitProgram : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("steinpi-limit");

    /// <param name="narrow">Whether to do without AVX-512, as the library is doing.</param>
    public LimitProgram(bool narrow)
    {
        string path = Machine.Peer("limit.c");
        string[] target = narrow && System.Runtime.Intrinsics.X86.X86Base.IsSupported
            ? ["-march=native", "-mno-avx512f"]
            : ["-march=native"];
        Machine.Run("cc", ["-O3", .. target, "-ffast-math", "-fopenmp", path, "-o", Executable, "-lm"]);
    }

    private string Executable => Path.Combine(_folder.FullName, "limit");

    /// <summary>
    /// The problem that the program makes for itself: a Gaussian with precision diag(1, 4, 9, …), which is also the kernel's.
    /// </summary>
    public static (Draws Draws, FittedGeometry Geometry) Problem(int n, int d)
    {
        var random = new Random(1);
        double[] points = new double[(long)n * d], scores = new double[(long)n * d], precision = new double[d * d];
        for (int i = 0; i < points.Length; i++)
        {
            double z = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble()), root = 1 + i % d;
            (points[i], scores[i], precision[i % d * (d + 1)]) = (z / root, -z * root, root * root);
        }

        return (new(points, scores, d), new(precision, new double[d]));
    }

    public double ThinSeconds(int n, int d, int m, int threads) => Seconds(threads, "thin", $"{n}", $"{d}", $"{m}");

    public double DiscrepancySeconds(int n, int d, int threads) => Seconds(threads, "ksd", $"{n}", $"{d}");

    public void Dispose() => _folder.Delete(recursive: true);

    private double Seconds(int threads, params string[] arguments) =>
        double.Parse(Machine.Run(Executable, arguments, ("OMP_NUM_THREADS", $"{threads}")).Split(' ')[0], CultureInfo.InvariantCulture);
}
