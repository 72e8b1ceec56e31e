using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// Weighted rows in the order of time, cut into contiguous batches, and those into folds. Batches give standard errors that allow
/// for autocorrelation; a fold is long enough to be nearly independent of the rest, and so can be held out. Chains simply follow
/// one another, so chains that disagree show as a larger error.
/// </summary>
internal readonly struct Batches
{
    private const int MostBatches = 128;
    private const int FewestSteps = 6;

    private readonly Block<int> _starts;

    private Batches(Arena arena, int capacity, int steps, int most = MostBatches)
    {
        // Each fold costs a factorisation and a Gram matrix, which tell in a short run's time and in a long one's memory.
        Folds = steps < 2 * FewestSteps ? 1 : steps is < 512 or > 1 << 18 ? 4 : 8;
        InFold = Folds == 1 ? steps : Math.Clamp(steps / Folds / FewestSteps, 2, Math.Clamp(most, 2 * Folds, MostBatches) / Folds);
        (Rows, Weights, Steps) = (arena.Take<int>(capacity), arena.Take<double>(capacity), steps);
        (_starts, Masses) = (arena.TakeZeroed<int>(Count + 1), arena.TakeZeroed<double>(Count));
    }

    /// <summary>The rows that have weight, batch by batch. A run of equal rows is named by its first.</summary>
    public Block<int> Rows { get; private init; }

    /// <summary>One for each of <see cref="Rows"/>. They sum to 1.</summary>
    public Block<double> Weights { get; private init; }

    /// <summary>The weight of each batch.</summary>
    public Block<double> Masses { get; }

    /// <summary>The length of all the chains together.</summary>
    public int Steps { get; }

    public int Folds { get; }

    /// <summary>The batches in a fold.</summary>
    public int InFold { get; }

    public int Count => Folds * InFold;

    /// <param name="context">Holds the result.</param>
    /// <param name="draws">The chains, one after another, and then any extra rows.</param>
    /// <param name="values">Further values of each draw, or none. Rows are equal only if these are too.</param>
    /// <param name="weights">One for each draw, under which averages are consistent for P. By default the draws' own.</param>
    /// <param name="stepsOfExtras">For each extra row, in order, the row of the chains that it belongs beside.</param>
    /// <param name="groups">The most batches, if only so many stretches of the draws are independent. By default no limit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Batches Of(
        Context context, DrawsView draws, ReadOnlySpan<double> values = default, ReadOnlySpan<double> weights = default,
        ReadOnlySpan<int> stepsOfExtras = default, int groups = 0)
    {
        int steps = draws.Count - stepsOfExtras.Length, width = values.Length / draws.Count, kept = 0;
        var batches = new Batches(context.Arena, draws.Count, steps, groups > 0 ? groups : MostBatches);
        for (int batch = 0, step = 0, extra = 0; batch < batches.Count; batches._starts[++batch] = kept)
        {
            context.ThrowIfCancelled();
            int end = (int)((batch + 1L) * steps / batches.Count);
            while (step < end || (extra < stepsOfExtras.Length && stepsOfExtras[extra] < end))
            {
                int row = step < end ? step++ : steps + extra++, last = kept > batches._starts[batch] ? batches.Rows[kept - 1] : -1;
                double weight = !weights.IsEmpty ? weights[row] : draws.Weights.IsEmpty ? 1 : draws.Weights[row];
                if (last >= 0 && draws.Point(row).SequenceEqual(draws.Point(last))
                    && values.Slice(row * width, width).SequenceEqual(values.Slice(last * width, width)))
                {
                    batches.Weights[kept - 1] += weight;
                }
                else if (weight > 0)
                {
                    (batches.Rows[kept], batches.Weights[kept]) = (row, weight);
                    kept++;
                }
            }
        }

        return batches.Close(kept);
    }

    /// <summary>At most so many evenly spaced draws. Unless they have weights, the others are not even read.</summary>
    public static Batches Evenly(Context context, DrawsView draws, int most)
    {
        if (draws.Count <= most || !draws.Weights.IsEmpty)
        {
            return Of(context, draws).Thin(context.Arena, most);
        }

        var batches = new Batches(context.Arena, most, most);
        batches.Weights.Span.Fill(1);
        for (int i = 0; i < most; i++)
        {
            batches.Rows[i] = (int)((long)i * draws.Count / most);
        }

        for (int batch = 1; batch <= batches.Count; batch++)
        {
            batches._starts[batch] = (int)((long)batch * most / batches.Count);
        }

        return batches.Close(most);
    }

    /// <summary>Where a batch starts among <see cref="Rows"/>. <see cref="Count"/> gives their end.</summary>
    public int Start(int batch) => _starts[batch];

    /// <summary>At most so many evenly spaced rows, in the same batches.</summary>
    public Batches Thin(Arena arena, int count)
    {
        if (count >= Rows.Length)
        {
            return this;
        }

        var thinned = new Batches(arena, count, Steps, Count);
        for (int batch = 0, kept = 0; batch < Count; thinned._starts[++batch] = kept)
        {
            for (int from; kept < count && (from = (int)((long)kept * Rows.Length / count)) < _starts[batch + 1]; kept++)
            {
                (thinned.Rows[kept], thinned.Weights[kept]) = (Rows[from], Weights[from]);
            }
        }

        return thinned.Close(count);
    }

    private Batches Close(int count)
    {
        double total = 0;
        for (int batch = 0; batch < Count; batch++)
        {
            for (int i = _starts[batch]; i < _starts[batch + 1]; i++)
            {
                Masses[batch] += Weights[i];
            }

            total += Masses[batch];
        }

        Vectors.Scale(1 / total, Masses);
        Vectors.Scale(1 / total, Weights.Slice(0, count));
        return this with { Rows = Rows.Slice(0, count), Weights = Weights.Slice(0, count) };
    }
}
