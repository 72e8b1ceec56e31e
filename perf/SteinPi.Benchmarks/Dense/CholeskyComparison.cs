using System.Numerics;
using System.Runtime.InteropServices;
using SteinPi.Numerics;

namespace SteinPi.Benchmarks;

internal sealed unsafe class CholeskyComparison : IComparison
{
    public string Name => "cholesky";

    public string Summary => "Cholesky on each path beside OpenBLAS's own [--n 2000] [--threads] [--rounds 9] [--single] [--mkl PATH]";

    public int Run(Arguments arguments) => arguments.Has("single") ? Run<float>(arguments, "spotrf") : Run<double>(arguments, "dpotrf");

    private static int Run<T>(Arguments arguments, string routine)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int n = arguments.Count("n", 2000), threads = arguments.Count("threads", Environment.ProcessorCount);
        using var context = new Context();
        context.Begin(threads);
        Matrix<T> matrix = Matrix<T>.Take(context.Arena, n, n);
        double Tiled(string choice)
        {
            context.BlasChoice = choice;
            return Time(matrix, () => Dense.Cholesky(context, matrix).Succeeded);
        }

        List<(string Name, Func<double> Run)> contenders =
        [
            ($"OpenBLAS {Dense.Describe("openblas").Version}, its own {routine} and threads", () => Whole(matrix, routine, threads)),
            ("SteinPi, managed", () => Tiled("managed")),
            ("SteinPi, tiles on OpenBLAS", () => Tiled("openblas")),
        ];
        if (arguments.Text("mkl") is { } mkl)
        {
            contenders.Add(($"SteinPi, tiles on MKL {Dense.Describe(mkl).Version}", () => Tiled(mkl)));
        }

        double[] seconds = Measure.Interleaved(arguments.Count("rounds", 9), [.. contenders.Select(contender => contender.Run)]);
        Table.Header($"n = {n}, {threads} threads", "ms", "GFLOP/s", "ratio to OpenBLAS's time");
        for (int i = 0; i < seconds.Length; i++)
        {
            Table.Row(contenders[i].Name, 1e3 * seconds[i], Math.Pow(n, 3) / 3e9 / seconds[i], seconds[i] / seconds[0]);
        }

        return 0;
    }

    /// <summary>One call for the whole matrix, straight to the library.</summary>
    private static double Whole<T>(Matrix<T> matrix, string routine, int threads)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        nint library = NativeLibrary.Load(Dense.Describe("openblas").Path!), potrf = NativeLibrary.GetExport(library, routine + "_");
        var setThreads = (delegate* unmanaged<int, void>)NativeLibrary.GetExport(library, "openblas_set_num_threads");
        setThreads(threads);
        double seconds = Time(matrix, () =>
        {
            byte lower = (byte)'L';
            int n = matrix.Rows, stride = matrix.Stride, info;
            ((delegate* unmanaged<byte*, int*, void*, int*, int*, nuint, void>)potrf)(&lower, &n, matrix.Pointer, &stride, &info, 1);
            return info == 0;
        });
        setThreads(1);

        // Its threads spin for a while afterwards, which would slow the next contender.
        Thread.Sleep(200);
        return seconds;
    }

    /// <summary>Times the second of two runs, when the threads are awake.</summary>
    private static double Time<T>(Matrix<T> matrix, Func<bool> factor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double seconds = 0;
        for (int run = 0; run < 2; run++)
        {
            for (int j = 0; j < matrix.Columns; j++)
            {
                matrix.Column(j).Fill(T.One);
                matrix[j, j] = T.CreateChecked(matrix.Rows + 1);
            }

            bool succeeded = false;
            seconds = Measure.Seconds(() => succeeded = factor());
            if (!succeeded)
            {
                throw new InvalidOperationException("The factorisation failed.");
            }
        }

        return seconds;
    }
}
