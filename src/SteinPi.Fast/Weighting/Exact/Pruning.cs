using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Backward selection: members leave one by one, each time the one whose loss, v² / (K⁻¹)ᵢᵢ, is least.</summary>
internal static class Pruning
{
    /// <summary>How many members beyond a budget can be pruned at once.</summary>
    public static int Surplus(int budget) => InverseColumns.CapacityFor(budget + 16) / 2;

    /// <summary>Cuts a settled face down to the budget. False if the context's stop came first.</summary>
    public static bool TryPrune(Context context, ref Face face, int budget)
    {
        using Arena.Scope scope = context.Arena.Open();
        Block<int> leaving = context.Arena.Take<int>(face.Count);
        while (face.Count > budget)
        {
            int count = Choose(context, face, face.Count - budget, leaving);
            if (count == 0)
            {
                return false;
            }

            face.Remove(leaving.Slice(0, count));
            if (!face.TrySettle())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Lists the positions of up to so many members, or of none after the context's stop.</summary>
    private static int Choose(Context context, in Face face, int count, Span<int> leaving)
    {
        using Arena.Scope scope = context.Arena.Open();
        var cheapest = new InverseColumns(context, face.Factor);
        Span<double> losses = context.Arena.Take<double>(face.Count);
        cheapest.FindWholeDiagonal(losses);
        for (int j = 0; j < losses.Length; j++)
        {
            losses[j] = face.Values[j] / Math.Sqrt(losses[j]);
        }

        int last = Math.Min(cheapest.Capacity, face.Count) - 1;
        if (context.ShouldStop || !cheapest.TryAdd(losses, OrderStatistic.Select(context.Arena.Copy<double>(losses), last)))
        {
            return 0;
        }

        var pivoting = new Pivoting(context, cheapest.Count);
        for (int k = 0; k < cheapest.Count; k++)
        {
            (pivoting.Residuals[k], pivoting.Diagonal[k]) = (face.Values[cheapest.Positions[k]], cheapest.Diagonal[k]);
        }

        return cheapest.ListPositions(pivoting.Order.Span[..pivoting.Pick(cheapest.Gram, count, PivotRule.LeastLoss)], leaving);
    }
}
