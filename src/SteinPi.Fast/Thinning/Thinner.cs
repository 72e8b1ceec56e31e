using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Thinning of packed points.</summary>
internal static class Thinner
{
    /// <summary>Fills <paramref name="picks"/> with indices into the points, and returns their KSD.</summary>
    public static double Thin(Context context, in PointSet points, Span<int> picks, bool distinct = false, Penalty penalty = default)
    {
        if (distinct && picks.Length > points.Count)
        {
            throw new ArgumentException($"{picks.Length} distinct picks were asked for, but only {points.Count} of the draws differ.");
        }

        using Arena.Scope scope = context.Arena.Open();
        Block<double> objective = context.Arena.Copy<double>(points.Diagonal), column = context.Arena.Take<double>(points.Count);
        Block<double> probe = context.Arena.Take<double>(points.Layout.ProbeLength);
        double sum = 0;
        for (int t = 0; t < picks.Length; t++)
        {
            context.ThrowIfCancelled();
            double least = double.PositiveInfinity;
            for (int i = 0; i < points.Count; i++)
            {
                double value = penalty.IsEmpty ? objective[i] : objective[i] + penalty.Offsets[i] + (t + 1) * penalty.Slopes[i];
                if (value < least)
                {
                    (least, picks[t]) = (value, i);
                }
            }

            sum += objective[picks[t]];
            objective[picks[t]] += distinct ? double.PositiveInfinity : 0;
            points.Probe(picks[t], probe);
            points.Column(probe, 0, column);
            Vectors.AddScaled(2, column, objective);
        }

        return Discrepancy.Root(sum) / picks.Length;
    }
}
