using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>Blackman and Vigna's xoshiro256++, with normal variates by Marsaglia and Tsang's ziggurat. A copy repeats the stream.</summary>
internal struct RandomStream
{
    private const int Layers = 256;

    // Where the tail begins, and the area of each layer under exp(−x²/2).
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 4.928673233974658e-3;
    private const double Ulp = 1.0 / (1L << 53);

    private static readonly double[] s_edges = LayerEdges();

    private ulong _a, _b, _c, _d;

    /// <summary>One of a seed's streams. Each starts at its own pseudo-random place in a period of 2²⁵⁶, so none overlap.</summary>
    public RandomStream(long seed, long stream)
    {
        ulong counter = (ulong)seed;
        counter = SplitMix(ref counter) + (ulong)stream;
        counter = SplitMix(ref counter);
        (_a, _b, _c, _d) = (SplitMix(ref counter), SplitMix(ref counter), SplitMix(ref counter), SplitMix(ref counter));
    }

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => (long)(NextBits() >> 11) * Ulp;

    /// <summary>Independent standard normal values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<double> values)
    {
        // The copy lives in registers for as long as values fall in the layers' cores, as 99% do.
        (double[] edges, RandomStream copy) = (s_edges, this);
        foreach (ref double value in values)
        {
            long bits = (long)copy.NextBits();
            int layer = (int)bits & (Layers - 1);
            value = (bits >> 10) * Ulp * edges[layer];
            if (Math.Abs(value) >= edges[layer + 1])
            {
                this = copy;
                Settle(ref value, layer);
                copy = this;
            }
        }

        this = copy;
    }

    private static ulong SplitMix(ref ulong counter)
    {
        ulong z = counter += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private static double Curve(double x) => Math.Exp(-0.5 * x * x);

    /// <summary>The half-width of each layer, from the bottom up. The first is widened to stand for the tail as well.</summary>
    private static double[] LayerEdges()
    {
        double[] edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Curve(TailStart), TailStart);
        for (int layer = 2; layer < Layers; layer++)
        {
            edges[layer] = Math.Sqrt(-2 * Math.Log(LayerArea / edges[layer - 1] + Curve(edges[layer - 1])));
        }

        return edges;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(_a + _d, 23) + _a, c = _c ^ _a, d = _d ^ _b;
        (_a, _b, _c, _d) = (_a ^ d, _b ^ c, c ^ (_b << 17), BitOperations.RotateLeft(d, 45));
        return result;
    }

    /// <summary>Keeps a value from a layer's edge if it lies under the curve, and otherwise replaces it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Settle(ref double value, int layer)
    {
        if (layer == 0)
        {
            value = Math.CopySign(NextInTail(), value);
        }
        else if (double.Lerp(Curve(s_edges[layer]), Curve(s_edges[layer + 1]), NextUniform()) >= Curve(value))
        {
            FillNormal(new(ref value));
        }
    }

    private double NextInTail()
    {
        while (true)
        {
            double excess = -Math.Log(1 - NextUniform()) / TailStart;
            if (-2 * Math.Log(1 - NextUniform()) > excess * excess)
            {
                return TailStart + excess;
            }
        }
    }
}
