using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Finds which members must leave for the optimum over v ≥ 0 on a factor's points, without changing the factor.</summary>
/// <remarks>
/// Only the members that have been seen negative get a bound. With Z the columns of L⁻¹ at their positions, the multipliers μ ≥ 0
/// minimise ½·|y + Z·μ|², and v = L⁻ᵀ·(y + Z·μ). That is our own problem again, small and far better conditioned.
/// </remarks>
internal static class DualProjection
{
    /// <param name="context">Its stop cuts the search short.</param>
    /// <param name="factor">L and y.</param>
    /// <param name="minimizer">L⁻ᵀ·y.</param>
    /// <param name="values">Receives v, unless no member leaves.</param>
    /// <param name="leaving">Receives the positions of the members that leave, in ascending order.</param>
    /// <returns>How many leave.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Project(
        Context context, in SupportFactor factor, ReadOnlySpan<double> minimizer, Span<double> values, Span<int> leaving)
    {
        using Arena.Scope scope = context.Arena.Open();
        var doubtful = new InverseColumns(context, factor);
        Block<double> targets = context.Arena.Take<double>(doubtful.Capacity);
        var dual = new ActiveSet(context, targets, doubtful.Capacity, tolerance: 0);
        dual.Face.IsCautious = true;
        Span<double> bounded = context.Arena.Take<double>(factor.Capacity).Slice(0, factor.Count);
        minimizer.CopyTo(bounded);
        while (doubtful.TryAdd(bounded, 0))
        {
            for (int k = 0; k < doubtful.Count; k++)
            {
                targets[k] = -minimizer[doubtful.Positions[k]];
            }

            if (!dual.TrySolve(new Gram(doubtful.Gram, doubtful.Diagonal)))
            {
                return 0;
            }

            factor.Forward.Span.CopyTo(bounded);
            for (int j = 0; j < dual.Face.Count; j++)
            {
                doubtful.AddScaled(dual.Face.Values[j], dual.Face.Members[j], bounded);
            }

            Dense.SolveLowerTransposed(context, factor.Lower, bounded);
        }

        for (int j = 0; j < values.Length && dual.Face.Count > 0; j++)
        {
            values[j] = bounded[j] > 0 ? bounded[j] : 0;
        }

        return doubtful.ListPositions(dual.Face.Members, leaving);
    }
}
