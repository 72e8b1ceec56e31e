using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// Rough ascents from many starts at once, in lanes. They serve only to show which starts lead to modes that are known already, so
/// that the careful climbs, which take one point at a time, are spent on the others.
/// </summary>
internal static class Scouts
{
    private const int MostRounds = 40;

    /// <summary>Moves the points uphill. Those that did not reach a known mode come first, and it returns their number.</summary>
    /// <param name="context">Counts the gradients.</param>
    /// <param name="target">The distribution.</param>
    /// <param name="known">The modes. The steps are in the units of the first.</param>
    /// <param name="points">A row for each start.</param>
    /// <param name="limit">Ends the search early.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Run(Context context, Target target, in Mixture known, Block<double> points, PhaseLimit limit)
    {
        using Arena.Scope scope = context.Arena.Open();
        (Arena arena, int d, int count) = (context.Arena, target.Dimension, points.Length / target.Dimension);
        Block<double> trials = arena.Copy<double>(points), scores = arena.Take<double>(points.Length), heights = arena.Take<double>(count);
        Block<double> slopes = arena.TakeZeroed<double>(points.Length), slope = arena.Take<double>(d), move = arena.Take<double>(d);
        Block<(double Height, double Length)> scouts = arena.Take<(double, double)>(count);
        scouts.Span.Fill((double.NegativeInfinity, 1));
        for (int round = 0; round < MostRounds && count > 0 && !limit.IsReached(); round++)
        {
            Scoring.Run(context, target, trials.Slice(0, count * d), scores.Slice(0, count * d), heights.Slice(0, count));
            context.Counters.GradientEvaluations += count;
            int left = 0;
            for (int i = 0; i < count; i++)
            {
                (double height, double length) = scouts[i];
                Span<double> old = slopes.Row(i, d);
                if (heights[i] > height && double.IsFinite(heights[i] + Vectors.Dot(scores.Row(i, d), scores.Row(i, d))))
                {
                    // Barzilai and Borwein's length, from the bend along the last step.
                    known.Slope(scores.Row(i, d), slope);
                    double squares = Vectors.Dot(old, old), bend = squares - Vectors.Dot(old, slope);
                    length = round == 0 ? Math.Min(1, (1 + known.Distance(trials.Row(i, d), 0)) / 2 / Math.Sqrt(Vectors.Dot(slope, slope)))
                        : length * Math.Min(bend > 0 ? squares / bend : 4, 4);
                    height = heights[i];
                    trials.Row(i, d).CopyTo(points.Row(i, d));
                    slope.Span.CopyTo(old);
                }
                else
                {
                    length /= 4;
                }

                if (!double.IsFinite(height) || known.Explains(points.Row(i, d), height))
                {
                    continue;
                }

                scouts[left] = (height, length);
                points.Row(i, d).CopyTo(points.Row(left, d));
                points.Row(i, d).CopyTo(trials.Row(left, d));
                old.CopyTo(slopes.Row(left, d));
                known.Displace(old, move);
                Vectors.AddScaled(Vectors.IndexOfNonFinite(move) < 0 && double.IsFinite(length) ? length : 0, move, trials.Row(left++, d));
            }

            count = left;
        }

        return count;
    }
}
