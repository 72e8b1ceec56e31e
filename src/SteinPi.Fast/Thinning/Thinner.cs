using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Chooses how to thin.</summary>
internal static class Thinner
{
    /// <summary>Fills <paramref name="picks"/> with rows of the draws.</summary>
    public static ThinningReport Thin(Context context, DrawsView draws, ThinOptions options, Span<int> picks)
    {
        Placement placement = PackedDraws.Fit(context, draws, options);
        DistinctRows rows;
        double ksd;
        if (options is { GradientFree: null, Regularization: null } && !draws.Scores.IsEmpty)
        {
            rows = DistinctRows.Find(context, draws);
            ksd = Thin(context, new Frame(context, options.Kernel, placement), draws, rows.FirstRows, picks, options.Distinct);
        }
        else
        {
            PackedDraws packed = PackedDraws.Create(context, draws, options, placement);
            Penalty penalty = options.Regularization is { } settings ? Penalty.Evaluate(context, draws, packed, settings, picks.Length) : default;
            (rows, ksd) = (packed.Rows, Thin(context, packed.Points, picks, options.Distinct, penalty));
        }

        foreach (ref int pick in picks)
        {
            pick = rows.FirstRows[pick];
        }

        return new() { Ksd = ksd, Distinct = rows.Count };
    }

    /// <summary>Fills <paramref name="picks"/> with indices into packed points, and returns their KSD.</summary>
    public static double Thin(Context context, in PointSet points, Span<int> picks, bool distinct = false, Penalty penalty = default)
    {
        Begin(context, points.Count, picks.Length, distinct);
        return Discrepancy.Root(Greedy.Pick(context, points, picks, distinct, penalty)) / picks.Length;
    }

    /// <summary>The same for rows that are not yet packed, and which then need not be unless the screen fails.</summary>
    private static double Thin(Context context, in Frame frame, DrawsView draws, ReadOnlySpan<int> rows, Span<int> picks, bool distinct)
    {
        Begin(context, rows.Length, picks.Length, distinct);
        (int Made, double Sum) screened = default;
        if (ScreenedGreedy.IsWorthwhile(rows.Length, picks.Length) && Screen.Supports(frame.Kernel, rows.Length, frame.Dimension, picks.Length))
        {
            screened = ScreenedGreedy.Pick(context, frame, draws, rows, picks, distinct);
        }

        double sum = screened.Made == picks.Length
            ? screened.Sum
            : Greedy.Pick(context, Packer.Pack(context, frame, draws, rows), picks, distinct, start: screened);
        return Discrepancy.Root(sum) / picks.Length;
    }

    private static void Begin(Context context, int states, int picks, bool distinct)
    {
        if (distinct && picks > states)
        {
            throw new ArgumentException($"{picks} distinct picks were asked for, but only {states} of the draws differ.");
        }

        context.Counters.KernelEvaluations += (picks - 1L) * states;
    }
}
