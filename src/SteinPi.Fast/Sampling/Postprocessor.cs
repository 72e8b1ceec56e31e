using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Thinning;
using SteinPi.Warnings;
using SteinPi.Weighting;

namespace SteinPi.Sampling;

/// <summary>Turns a trace into a weighted sample, and measures discrepancies, under one kernel.</summary>
internal readonly struct Postprocessor(Context context, SampleOptions options, Trace trace, Placement placement)
{
    public const int MostRowsInDiscrepancy = 50_000;

    // About how many times the work of greedy thinning the methods that exchange picks need.
    private const int PassesToExchange = 10;

    /// <summary>Applies the caller's method, or importance weights if there is no time for it.</summary>
    /// <param name="rawKsd">The discrepancy of the equally weighted states.</param>
    public Selection Select(double rawKsd)
    {
        long candidates = trace.Candidates.Count, passes = options.ThinningMethod == ThinningMethod.Greedy ? 1 : PassesToExchange;
        switch (options.Method)
        {
            case SampleMethod.None:
                return OfAllStates(Selection.Uniform(context.Arena, 0, trace.States.Count), rawKsd);
            case SampleMethod.Importance:
                Selection importance = ImportanceWeights();
                return OfAllStates(importance, DiscrepancyOfStates(importance.Weights));
            case SampleMethod.Weights when HasTimeFor(candidates * trace.Dimension):
                return Weigh();
            case SampleMethod.Thin when HasTimeFor(candidates * (trace.Dimension + passes * options.ThinCount)):
                return Thin();
            default:
                context.Warnings.Add(Concern.NotPostProcessed);
                return ImportanceWeights();
        }
    }

    /// <summary>The KSD of the chains' states under the given weights, or equal ones. NaN if there is no time for it.</summary>
    public double DiscrepancyOfStates(ReadOnlySpan<double> weights = default)
    {
        using Arena.Scope scope = context.Arena.Open();
        DrawsView states = trace.States;
        int count = Math.Min(states.Count, MostRowsInDiscrepancy), distinct = 0;
        Block<int> rows = context.Arena.Take<int>(count);
        Block<double> merged = context.Arena.TakeZeroed<double>(count);
        for (int i = 0; i < count; i++)
        {
            int row = (int)((long)i * states.Count / count);
            if (distinct == 0 || !states.Point(row).SequenceEqual(states.Point(rows[distinct - 1])))
            {
                rows[distinct++] = row;
            }

            merged[distinct - 1] += weights.IsEmpty ? 1 : weights[row];
        }

        if (!HasTimeFor((long)distinct * distinct / 2))
        {
            return double.NaN;
        }

        PointSet points = Packer.Pack(context, new Frame(context, options.Kernel, placement), states, rows.Slice(0, distinct));
        return Discrepancy.Weighted(context, points, merged);
    }

    /// <summary>Work that cannot stop half-way starts only if it would fit on one slow core.</summary>
    private bool HasTimeFor(long pairs) =>
        !context.IsInterrupted && context.TimeLeft.TotalNanoseconds > 0.4 * pairs * (trace.Dimension + 8);

    private Selection OfAllStates(Selection selection, double ksd)
    {
        if (trace.States.Count > MostRowsInDiscrepancy)
        {
            context.Warnings.Add(Concern.DiscrepancyOfSubsample);
        }

        int distinct = context.ShouldStop ? 0 : DistinctRows.Find(context, trace.States).Count;
        return selection with { Ksd = ksd, Distinct = distinct };
    }

    private Selection ImportanceWeights() => Selection.Importance(context.Arena, trace.LogTilts);

    private Selection Weigh()
    {
        PackedDraws packed = PackedDraws.Create(context, trace.Candidates, options, placement);
        Block<double> weights = context.Arena.Take<double>(packed.Rows.Count);

        // A solver that is stopped early falls back on these. Equal weights would not do, for the candidates are not from P.
        Block<double> fallback = context.Arena.TakeZeroed<double>(weights.Length), importance = ImportanceWeights().Weights;
        for (int row = 0; row < importance.Length; row++)
        {
            fallback[packed.Rows.StateOfRow[row]] += importance[row];
        }

        WeighingReport report = Weigher.Weigh(context, packed.Points, options, weights, fallback);
        Block<int> rows = context.Arena.Take<int>(weights.Length);
        int support = 0;
        for (int state = 0; state < weights.Length; state++)
        {
            (rows[support], weights[support]) = (packed.Rows.FirstRows[state], weights[state]);
            support += weights[support] > 0 ? 1 : 0;
        }

        return new(rows.Slice(0, support), weights.Slice(0, support))
        {
            Ksd = report.Ksd,
            Gap = report.Gap,
            Status = report.Status,
            Distinct = report.Distinct,
        };
    }

    private Selection Thin()
    {
        Selection picks = Selection.Uniform(context.Arena, 0, options.ThinCount);
        ThinningReport report = Thinner.Thin(context, trace.Candidates, placement, new(options.Kernel, options.ThinningMethod), picks.Rows);
        return picks with { Ksd = report.Ksd, Distinct = report.Distinct };
    }
}
