using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>The paper's Algorithm 3, in double precision.</summary>
internal static class Greedy
{
    /// <summary>Makes the picks, and returns the sum of the kernel over all pairs of them.</summary>
    /// <param name="context">Its arena lends the objective.</param>
    /// <param name="points">The candidates.</param>
    /// <param name="picks">Receives indices into the points.</param>
    /// <param name="distinct">Whether a point may be picked only once.</param>
    /// <param name="penalty">What regularised thinning adds to the objective.</param>
    /// <param name="start">How many of the picks are already made, and their sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Pick(
        Context context, in PointSet points, Span<int> picks, bool distinct, Penalty penalty = default, (int Made, double Sum) start = default)
    {
        using Arena.Scope scope = context.Arena.Open();
        var objective = new GreedyObjective(context, points, penalty);
        int length = points.Layout.ProbeLength;
        Block<double> probes = context.Arena.Take<double>(Math.Max(start.Made, 1L) * length);
        double sum = start.Sum;
        for (int t = 0, pending = 0; t < picks.Length; t++)
        {
            if (t >= start.Made)
            {
                (picks[t], pending) = (objective.Add(probes.Slice(0, pending * length)), 0);
                sum += objective.Values[picks[t]];
                context.Report("thinning", (double)t / picks.Length);
            }

            objective.Values[picks[t]] += distinct ? double.PositiveInfinity : 0;
            points.Probe(picks[t], probes.Row(pending++, length));
        }

        return sum;
    }
}
