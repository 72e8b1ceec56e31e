using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>The rows that make up a result.</summary>
/// <param name="rows">They may repeat. Empty for every row in order.</param>
/// <param name="weights">One for each of the rows. They sum to 1.</param>
/// <param name="budget">The most draws that the caller allowed, if there was a limit.</param>
internal readonly ref struct Support(ReadOnlySpan<int> rows, ReadOnlySpan<double> weights, int? budget)
{
    public ReadOnlySpan<int> Rows { get; } = rows;

    public ReadOnlySpan<double> Weights { get; } = weights;

    public int? Budget => budget;

    /// <summary>The same without the rows that have no weight, which may be nearly all.</summary>
    public Support Compact(Arena arena)
    {
        int count = Weights.Length - Weights.Count(0);
        Block<int> kept = arena.Take<int>(count);
        Block<double> positive = arena.Take<double>(count);
        for (int i = 0, next = 0; next < count; i++)
        {
            (kept[next], positive[next]) = (Rows.IsEmpty ? i : Rows[i], Weights[i]);
            next += Weights[i] != 0 ? 1 : 0;
        }

        return new(kept, positive, Budget);
    }

    /// <summary>1/Σw², with the weights of a repeated row added up.</summary>
    public double EffectiveSupport(Arena arena)
    {
        if (Budget is null || Rows.IsEmpty)
        {
            return 1 / Vectors.Dot(Weights, Weights);
        }

        using Arena.Scope scope = arena.Open();
        Span<int> sorted = arena.Copy(Rows);
        Span<double> merged = arena.Copy(Weights);
        sorted.Sort(merged);
        for (int i = 1; i < sorted.Length; i++)
        {
            if (sorted[i] == sorted[i - 1])
            {
                (merged[i], merged[i - 1]) = (merged[i] + merged[i - 1], 0);
            }
        }

        return 1 / Vectors.Dot(merged, merged);
    }
}
