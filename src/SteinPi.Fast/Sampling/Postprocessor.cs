using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Thinning;
using SteinPi.Warnings;
using SteinPi.Weighting;

namespace SteinPi.Sampling;

/// <summary>Turns a trace into a weighted sample, and measures discrepancies, under one kernel.</summary>
/// <param name="context">Runs the work.</param>
/// <param name="options">The method and its limits.</param>
/// <param name="trace">The chains.</param>
/// <param name="placement">The kernel's geometry.</param>
/// <param name="usesExtras">Whether the trace's extra rows may be kept. NUTS has too many for work that grows with their square.</param>
/// <param name="choice">The features that served the estimates best.</param>
internal readonly struct Postprocessor(
    Context context, SampleOptions options, Trace trace, Placement placement, bool usesExtras, FeatureChoice choice)
{
    // A pass over all pairs takes at most so many rows, and so many of their coordinates.
    private const int MostRowsInDiscrepancy = 50_000;
    private const int MostNumbersInDiscrepancy = 1 << 24;

    private const int WidestForPairs = 256;

    // About how many times the work of greedy thinning the methods that exchange picks need.
    private const int PassesToExchange = 10;

    /// <summary>Whether the result will be the equally weighted states, so that its discrepancy is theirs too.</summary>
    public bool KeepsEqualWeights => SparesPairs && choice.Count <= 1 && !trace.LogTilts.ContainsAnyExcept(0);

    /// <summary>The rows that may be kept.</summary>
    private DrawsView Pool => usesExtras ? trace.Candidates : trace.States;

    /// <summary>In so many dimensions optimal weights gain nothing, and passes over pairs would take longer than NUTS did.</summary>
    private bool SparesPairs => !usesExtras && trace.Dimension > WidestForPairs && !options.MethodIsSet && !options.SetsSolver;

    private int MostInPass => options.Method == SampleMethod.Calibrated
        ? Math.Min(Audit.MostForCalibrated, MostNumbersInDiscrepancy / trace.Dimension)
        : Math.Min(MostRowsInDiscrepancy, MostNumbersInDiscrepancy / trace.Dimension);

    /// <summary>Applies the caller's method, or importance weights if there is no time for it.</summary>
    /// <param name="rawKsd">The discrepancy of the equally weighted states.</param>
    public Selection Select(double rawKsd)
    {
        long candidates = Pool.Count, passes = options.ThinningMethod == ThinningMethod.Greedy ? 1 : PassesToExchange;
        switch (options.Method)
        {
            case SampleMethod.None:
                return OfAllStates(Selection.Uniform(context.Arena, 0, trace.States.Count), rawKsd);
            case SampleMethod.Importance:
                Selection importance = ImportanceWeights();
                return OfAllStates(importance, DiscrepancyOfStates(importance.Weights));
            case SampleMethod.Weights when HasTimeFor(candidates * trace.Dimension):
                return Weigh();
            case SampleMethod.Calibrated when !context.ShouldStop:
                return Reweigh(calibrates: true);
            case SampleMethod.Thin when HasTimeFor(candidates * (trace.Dimension + passes * options.ThinCount)):
                return options.ThinningMethod == ThinningMethod.Representative ? Reweigh(calibrates: true) : Thin(options.ThinningMethod);
            default:
                context.Warnings.Add(Concern.NotPostProcessed);
                return ImportanceWeights();
        }
    }

    /// <summary>
    /// A result that keeps the chains' own account of where the mass lies: their base weights, calibrated or not, or a few draws
    /// that represent those if the caller asked for few. It has its true KSD and gap, as far as a bounded pass can find them.
    /// </summary>
    public Selection Reweigh(bool calibrates)
    {
        bool isThinned = options.Method == SampleMethod.Thin;
        Block<double> weights = context.Arena.Take<double>(Pool.Count);
        using (context.Arena.Open())
        {
            // Weights that stand in for optimal ones must have a KSD, so they go on no more draws than can be measured.
            Batches batches = trace.Batches(context, usesExtras);
            batches = options.Method == SampleMethod.Weights ? batches.Thin(context.Arena, MostInPass) : batches;
            Calibration.Weigh(context, Pool, batches, weights, calibrates ? choice : new(0, 1));
        }

        if (isThinned)
        {
            return context.ShouldStop ? ImportanceWeights() : Thin(ThinningMethod.Representative, weights);
        }

        if (options.MaxPoints is { } most && most < weights.Length - weights.Span.Count(0) && !context.ShouldStop)
        {
            Selection picks = Thin(ThinningMethod.Representative, weights, most);
            weights.Span.Clear();
            foreach (int row in picks.Rows.Span)
            {
                weights[row] += 1.0 / most;
            }
        }

        DistinctRows rows = DistinctRows.Find(context, Pool);
        Block<double> merged = rows.Merge(context.Arena, weights);
        Certificate certificate = Audit.Measure(context, new(context, options.Kernel, placement), Pool, rows, merged, MostInPass);
        return OfStates(rows, merged) with { Ksd = certificate.Ksd, Gap = double.IsNaN(certificate.Gap) ? null : certificate.Gap };
    }

    /// <summary>The KSD of the chains' states under the given weights, or equal ones. NaN if there is no time for it.</summary>
    public double DiscrepancyOfStates(ReadOnlySpan<double> weights = default)
    {
        using Arena.Scope scope = context.Arena.Open();
        DrawsView states = trace.States;
        int count = Math.Min(states.Count, MostInPass), distinct = 0;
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
        if (trace.States.Count > MostInPass)
        {
            context.Warnings.Add(Concern.DiscrepancyOfSubsample);
        }

        int distinct = context.ShouldStop ? 0 : DistinctRows.Find(context, trace.States).Count;
        return selection with { Ksd = ksd, Distinct = distinct };
    }

    /// <summary>Keeps the states that have weight, each by its first row. The weights are overwritten.</summary>
    private Selection OfStates(in DistinctRows states, Block<double> weights)
    {
        Block<int> rows = context.Arena.Take<int>(weights.Length);
        int support = 0;
        for (int state = 0; state < weights.Length; state++)
        {
            (rows[support], weights[support]) = (states.FirstRows[state], weights[state]);
            support += weights[support] > 0 ? 1 : 0;
        }

        return new(rows.Slice(0, support), weights.Slice(0, support)) { Distinct = states.Count };
    }

    private Selection ImportanceWeights() => Selection.Importance(context.Arena, trace.LogTilts);

    private Selection Weigh()
    {
        DistinctRows rows = DistinctRows.Find(context, Pool);
        bool isTooLarge = rows.Count > MostInPass || !Weigher.FitsInMemory(rows.Count, trace.Dimension, options);
        if ((isTooLarge || SparesPairs) && !options.SetsSolver && !options.IsPublished)
        {
            context.Warnings.Add(Concern.CalibratedForSize, rows.Count);
            return Reweigh(calibrates: true);
        }

        Block<double> weights = context.Arena.Take<double>(rows.Count);
        WeighingReport report = Solve(rows, weights);
        return OfStates(rows, weights) with { Ksd = report.Ksd, Gap = report.Gap, Status = report.Status, IsMinimized = true };
    }

    private WeighingReport Solve(in DistinctRows rows, Span<double> weights)
    {
        using Arena.Scope scope = context.Arena.Open();
        PointSet points = Packer.Pack(context, new Frame(context, options.Kernel, placement), Pool, rows.FirstRows);

        // A solver that is stopped early falls back on these. Equal weights would not do, for the candidates are not from P.
        Block<double> fallback = context.Arena.TakeZeroed<double>(rows.Count), importance = ImportanceWeights().Weights;
        for (int row = 0; row < importance.Length; row++)
        {
            fallback[rows.StateOfRow[row]] += importance[row];
        }

        return Weigher.Weigh(context, points, options, weights, fallback);
    }

    private Selection Thin(ThinningMethod method, ReadOnlySpan<double> weights = default, int? count = null)
    {
        Selection picks = Selection.Uniform(context.Arena, 0, count ?? options.ThinCount);
        ThinningReport report = Thinner.Thin(context, Pool, placement, new(options.Kernel, method), picks.Rows, weights);
        return picks with { Ksd = report.Ksd, Distinct = report.Distinct, IsMinimized = method != ThinningMethod.Representative };
    }
}
