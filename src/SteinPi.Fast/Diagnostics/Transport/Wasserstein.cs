using System.Numerics;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>The 1-Wasserstein distance, as a transport problem in integers.</summary>
internal static class Wasserstein
{
    // Savings below 2⁻⁴² of the largest cost are mostly the costs' own rounding, summed round a cycle.
    private const int SignificantBits = 42;

    /// <summary>The distance between two clouds, whose points it overwrites.</summary>
    public static double Distance(Context context, Cloud first, Cloud second)
    {
        (Cloud sources, Cloud sinks) = first.Count <= second.Count ? (first, second) : (second, first);
        Block<double> middle = context.Arena.Take<double>(first.Dimension);
        (int widestAxis, double halfWidth) = Bound(sources, sinks, middle);
        if (halfWidth == 0)
        {
            return 0;
        }

        // A potential sums up to two costs for each source, and a reduced cost two potentials. Both must fit in a long.
        int costBits = Math.Min(52, 59 - BitOperations.Log2((uint)sources.Count));
        int diameterBits = Math.ILogB(halfWidth) + Math.ILogB(Math.Sqrt(first.Dimension)) + 3;
        sources.Rescale(middle, costBits - diameterBits);
        sinks.Rescale(middle, costBits - diameterBits);
        long tolerance = 1L << Math.Max(0, costBits - SignificantBits);
        return Math.ScaleB(new NetworkSimplex(context, sources, sinks).Solve(widestAxis, tolerance), diameterBits - costBits);
    }

    /// <summary>Finds the middle of the box that holds both clouds, and its longest side.</summary>
    private static (int Axis, double HalfWidth) Bound(Cloud first, Cloud second, Span<double> middle)
    {
        (int Axis, double HalfWidth) widest = default;
        for (int axis = 0; axis < middle.Length; axis++)
        {
            (double Low, double High) a = first.Range(axis), b = second.Range(axis);
            double low = Math.Min(a.Low, b.Low), high = Math.Max(a.High, b.High), halfWidth = high / 2 - low / 2;
            middle[axis] = low + halfWidth;
            widest = halfWidth > widest.HalfWidth ? (axis, halfWidth) : widest;
        }

        return widest;
    }
}
