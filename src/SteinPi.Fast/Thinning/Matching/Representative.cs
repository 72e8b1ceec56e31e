using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// Picks draws that match weighted ones, by a low maximum mean discrepancy under the <see cref="ShapeKernel"/>. It herds the picks one
/// by one, then draws each anew in rounds that cool to a plain descent.
/// </summary>
internal static class Representative
{
    private const int CandidatesForPick = 32;
    private const int FewestCandidates = 4096;
    private const int CoolingRounds = 10;
    private const int DescentRounds = 2;

    // The first temperature, for each coordinate. Cooling leaves about a quarter less error in the moments than descent alone.
    private const double Heat = 0.1;

    /// <param name="context">Its arena lends the scratch.</param>
    /// <param name="draws">Finite points.</param>
    /// <param name="rows">Which of them differ.</param>
    /// <param name="weights">A non-negative weight for each row, or none for equal ones.</param>
    /// <param name="picks">Receives rows of the draws.</param>
    /// <param name="distinct">Whether a state may be picked only once.</param>
    public static void Pick(
        Context context, DrawsView draws, DistinctRows rows, ReadOnlySpan<double> weights, Span<int> picks, bool distinct)
    {
        Greedy.RequireStates(rows.Count, picks.Length, distinct);
        using Arena.Scope scope = context.Arena.Open();
        var states = new WeightedStates(context.Arena, draws, rows, weights);
        int most = (int)Math.Min(rows.Count, Math.Max(FewestCandidates, (long)CandidatesForPick * picks.Length));
        Candidates candidates = Candidates.Choose(context, states.Rows, states.Weights, most, fewest: distinct ? picks.Length : 1);
        var standardization = new Standardization(context, states);
        var points = new ShapePoints(context, draws, candidates.Rows, standardization);
        var mismatch = new Mismatch(context, points, MeanEmbedding.Compute(context, states, standardization, points, candidates.Weights));
        Anneal(context, ref mismatch, picks, distinct, Heat * draws.Dimension);
        foreach (ref int pick in picks)
        {
            pick = candidates.Rows[pick];
        }
    }

    private static void Anneal(Context context, ref Mismatch mismatch, Span<int> picks, bool distinct, double heat)
    {
        long steps = (1L + CoolingRounds + DescentRounds) * picks.Length;
        int latest = 0;
        for (long step = 0; step < steps; step++)
        {
            // The first step has nothing to add, so it adds and removes the same point.
            int slot = (int)(step % picks.Length), leaving = step == 0 ? latest : step < picks.Length ? Mismatch.None : picks[slot];
            double rounds = (double)step / picks.Length, temperature = heat * Math.Max(0, 1 - rounds / (1 + CoolingRounds));
            if (leaving != Mismatch.None)
            {
                mismatch.Bar(leaving, false);
            }

            picks[slot] = latest = mismatch.Update(latest, leaving, temperature);
            if (latest == Mismatch.None)
            {
                throw new ArgumentException("Too few of the draws lie near enough to the rest to be compared with them.");
            }

            mismatch.Bar(latest, distinct);
            context.Report("thinning", (double)step / steps);
        }
    }
}
