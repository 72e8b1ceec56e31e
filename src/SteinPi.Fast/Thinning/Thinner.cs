using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Chooses how to thin draws that are all at hand. The picks are rows of the draws.</summary>
internal static class Thinner
{
    public static ThinningReport Thin(Context context, DrawsView draws, ThinOptions options, Span<int> picks)
    {
        if (options is { Method: ThinningMethod.Representative, Regularization: null })
        {
            return Represent(context, draws, options, picks);
        }

        if (!options.IsPlain && options.Method != ThinningMethod.Greedy)
        {
            throw new ArgumentException($"Regularised and gradient-free thinning are greedy, not {options.Method}.", nameof(options));
        }

        Placement placement = PackedDraws.Fit(context, draws, options);
        if (options.IsPlain && !draws.Scores.IsEmpty)
        {
            return Thin(context, draws, placement, options.Rule, picks);
        }

        PackedDraws packed = PackedDraws.Create(context, draws, options, placement);
        Greedy.Begin(context, packed.Rows.Count, picks.Length, options.Distinct);
        Penalty penalty = options.Regularization is { } settings
            ? Penalty.Evaluate(context, draws, packed, settings, picks.Length)
            : default;
        return Report(packed.Rows, picks, Greedy.Pick(context, packed.Points, picks, options.Distinct, penalty));
    }

    /// <summary>Thins finite draws with scores, under a geometry that is already fitted.</summary>
    /// <remarks>Representative picks match <paramref name="weights"/>, which has one for each row, or none for equal ones.</remarks>
    public static ThinningReport Thin(
        Context context, DrawsView draws, Placement placement, ThinningRule rule, Span<int> picks, ReadOnlySpan<double> weights = default)
    {
        using Arena.Scope scope = context.Arena.Open();
        DistinctRows rows = DistinctRows.Find(context, draws);
        if (rule.Method == ThinningMethod.Greedy)
        {
            var frame = new Frame(context, rule.Kernel, placement);
            return Report(rows, picks, Greedy.Pick(context, frame, draws, rows.FirstRows, picks, rule.Distinct));
        }

        if (rule.Method == ThinningMethod.Representative)
        {
            Representative.Pick(context, draws, rows, weights, picks, rule.Distinct);
            PointSet picked = Packer.Pack(context, new Frame(context, rule.Kernel, placement), draws, picks);
            Block<double> equal = context.Arena.Take<double>(picks.Length);
            equal.Span.Fill(1);
            return new() { Ksd = Discrepancy.Weighted(context, picked, equal), Distinct = rows.Count };
        }

        var reservoir = new Reservoir(context, picks.Length, rule, placement);
        reservoir.Start(draws, rows.FirstRows, firstIndex: 0);
        for (int slot = 0; slot < picks.Length; slot++)
        {
            picks[slot] = (int)reservoir.Rows.Indices[slot];
        }

        return new() { Ksd = reservoir.Ksd, Distinct = rows.Count };
    }

    private static ThinningReport Represent(Context context, DrawsView draws, ThinOptions options, Span<int> picks)
    {
        if (!draws.Scores.IsEmpty && options.GradientFree is null)
        {
            Placement placement = PackedDraws.Fit(context, draws, options);
            Block<double> weights = context.Arena.Take<double>(draws.Count);
            using (context.Arena.Open())
            {
                Calibration.Weigh(context, draws, Batches.Of(context, draws), weights);
            }

            return Thin(context, draws, placement, options.Rule, picks, weights);
        }

        PackedDraws.Check(context, draws);
        DistinctRows rows = DistinctRows.Find(context, draws);
        Representative.Pick(context, draws, rows, weights: default, picks, options.Distinct);
        return new() { Ksd = double.NaN, Distinct = rows.Count };
    }

    private static ThinningReport Report(DistinctRows rows, Span<int> states, double sum)
    {
        foreach (ref int pick in states)
        {
            pick = rows.FirstRows[pick];
        }

        return new() { Ksd = Discrepancy.Root(sum) / states.Length, Distinct = rows.Count };
    }
}
