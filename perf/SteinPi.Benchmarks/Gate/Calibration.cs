using System.Runtime.CompilerServices;

namespace SteinPi.Benchmarks;

/// <summary>A fixed piece of work that measures the machine. A change here makes every baseline wrong.</summary>
/// <remarks>
/// It is scalar, so it runs the same with or without vector instructions. Another hyperthread on the core slows its first two parts
/// more than it slows the library, and the third hardly at all; in equal shares they slow about as much as the library does.
/// No part has a short, branching loop, whose speed would depend on where the JIT happened to put it.
/// </remarks>
internal static class Calibration
{
    private const int Passes = 250;

    private static readonly double[] s_values = Inputs.Normals(4200, seed: 0);

    public static Workload Loop { get; } = new("calibration", () => Run(Passes));

    /// <summary>The loop, cut or repeated to take about as long as asked on this machine.</summary>
    public static Action Lasting(double seconds)
    {
        int passes = (int)Math.Ceiling(Passes * seconds / Loop.Try().Seconds);
        return () => Run(passes);
    }

    private static void Run(int passes)
    {
        for (int pass = 0; pass < passes; pass++)
        {
            IndependentSums(s_values, pass);
            IndependentShifts((ulong)pass);
            DependentChain(pass);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe double IndependentSums(double[] values, double origin)
    {
        double a = 0, b = 0, c = 0;
        fixed (double* first = values)
        {
            for (double* x = first, end = first + values.Length; x < end; x += 3)
            {
                double u = x[0] - origin, v = x[1] - origin, w = x[2] - origin;
                a += u * u;
                b += v * v;
                c += w * w;
            }
        }

        return a + b + c;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong IndependentShifts(ulong seed)
    {
        ulong a = seed + 1, b = seed + 2, c = seed + 3, d = seed + 4;
        for (int step = 0; step < 600; step++)
        {
            (a, b, c, d) = (a ^ (a << 13), b ^ (b << 13), c ^ (c << 13), d ^ (d << 13));
            (a, b, c, d) = (a ^ (a >> 7), b ^ (b >> 7), c ^ (c >> 7), d ^ (d >> 7));
            (a, b, c, d) = (a ^ (a << 17), b ^ (b << 17), c ^ (c << 17), d ^ (d << 17));
        }

        return a + b + c + d;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DependentChain(double x)
    {
        for (int step = 0; step < 700; step++)
        {
            x = 0.999 * x + 0.5;
        }

        return x;
    }
}
