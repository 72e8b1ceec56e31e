using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Thinning of packed points.</summary>
internal static class Thinner
{
    /// <summary>Algorithm 3. Fills <paramref name="picks"/> with indices into the points, and returns their KSD.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Thin(Context context, in PointSet points, Span<int> picks, bool distinct = false, Penalty penalty = default)
    {
        if (distinct && picks.Length > points.Count)
        {
            throw new ArgumentException($"{picks.Length} distinct picks were asked for, but only {points.Count} of the draws differ.");
        }

        using Arena.Scope scope = context.Arena.Open();
        var objective = new GreedyObjective(context, points, penalty);
        Block<double> probe = context.Arena.Take<double>(points.Layout.ProbeLength);
        double sum = 0;
        for (int t = 0; t < picks.Length; t++)
        {
            int pick = picks[t] = objective.Add(t == 0 ? default : probe);
            sum += objective.Values[pick];
            objective.Values[pick] += distinct ? double.PositiveInfinity : 0;
            points.Probe(pick, probe);
            context.Report("thinning", (double)t / picks.Length);
        }

        context.Counters.KernelEvaluations += (picks.Length - 1L) * points.Count;
        return Discrepancy.Root(sum) / picks.Length;
    }
}
