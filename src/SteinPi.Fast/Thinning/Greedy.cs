using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>The paper's Algorithm 3.</summary>
internal static class Greedy
{
    /// <summary>Checks that the picks can be made, and counts the pairs that they will visit.</summary>
    public static void Begin(Context context, int states, int picks, bool distinct)
    {
        RequireStates(states, picks, distinct);
        context.Counters.KernelEvaluations += (picks - 1L) * states;
    }

    public static void RequireStates(int states, int picks, bool distinct)
    {
        if (distinct && picks > states)
        {
            throw new ArgumentException($"{picks} distinct picks were asked for, but only {states} of the draws differ.");
        }
    }

    /// <summary>
    /// Picks among some rows, through the screen for as long as that pays. Fills <paramref name="picks"/> with indices into
    /// <paramref name="rows"/>, and returns the sum of the kernel over all pairs of them.
    /// </summary>
    public static double Pick(Context context, in Frame frame, DrawsView draws, ReadOnlySpan<int> rows, Span<int> picks, bool distinct)
    {
        Begin(context, rows.Length, picks.Length, distinct);
        using Arena.Scope scope = context.Arena.Open();
        (int Made, double Sum) screened = ScreenedGreedy.IsWorthwhile(frame, rows.Length, picks.Length)
            ? ScreenedGreedy.Pick(context, frame, draws, rows, picks, distinct)
            : default;
        return screened.Made == picks.Length
            ? screened.Sum
            : Pick(context, Packer.Pack(context, frame, draws, rows), picks, distinct, start: screened);
    }

    /// <summary>Makes the picks in double precision, and returns the sum of the kernel over all pairs of them.</summary>
    /// <param name="context">Its arena lends the objective.</param>
    /// <param name="points">The candidates.</param>
    /// <param name="picks">Receives indices into the points.</param>
    /// <param name="distinct">Whether a point may be picked only once.</param>
    /// <param name="penalty">What regularised thinning adds to the objective.</param>
    /// <param name="start">How many of the picks are already made, and their sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Pick(
        Context context, in PointSet points, Span<int> picks, bool distinct,
        Penalty penalty = default, (int Made, double Sum) start = default)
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
