using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Sampling;
using SteinPi.Thinning;
using SteinPi.Weighting;

namespace SteinPi.Inference;

/// <summary>Turns a trace into a weighted sample, and measures discrepancies, under one kernel.</summary>
/// <param name="context">Runs the work.</param>
/// <param name="plan">The method and its limits.</param>
/// <param name="fit">The draws, and the features that served their estimates best.</param>
/// <param name="placement">The kernel's geometry.</param>
internal readonly struct Postprocessor(Context context, Plan plan, Fit fit, Placement placement)
{
    // About how many times the work of greedy thinning the methods that exchange picks need.
    private const int PassesToExchange = 10;

    private readonly Trace _trace = fit.Trace;
    private readonly SampleOptions _options = plan.Options;

    // NUTS has too many extra rows for work that grows with their square.
    private readonly bool _usesExtras = fit.Sampler != SamplerKind.Nuts;

    /// <summary>Whether the result will be the equally weighted states, so that its discrepancy is theirs too.</summary>
    public bool KeepsEqualWeights =>
        plan.SparesPairs(fit.Sampler) && fit.Estimates.Choice.Count <= 1 && !_trace.LogTilts.ContainsAnyExcept(0);

    /// <summary>The rows that may be kept.</summary>
    private DrawsView Pool => _usesExtras ? _trace.Candidates : _trace.States;

    private int MostInPass => plan.MostInPass;

    /// <summary>Applies what the plan makes of some findings, or importance weights if there is no time for that.</summary>
    /// <param name="found">What is known of the draws.</param>
    /// <param name="rawKsd">The discrepancy of the equally weighted states.</param>
    public Selection Select(Reasons found, double rawKsd)
    {
        DistinctRows rows = plan.Method == SampleMethod.Weights && !context.ShouldStop ? DistinctRows.Find(context, Pool) : default;
        Treatment treatment = plan.TreatmentOf(fit.Source, fit.Sampler, found, rows.Count);
        long candidates = Pool.Count, passes = treatment.Thinning == ThinningMethod.Greedy ? 1 : PassesToExchange;
        Selection selection = treatment.Method switch
        {
            SampleMethod.None =>
                OfAllStates(Selection.Uniform(context.Arena, 0, _trace.States.Count), rawKsd) with { Method = SampleMethod.None },
            SampleMethod.Importance when ImportanceWeights() is var importance =>
                OfAllStates(importance, DiscrepancyOfStates(importance.Weights)),
            SampleMethod.Weights when HasTimeFor(candidates * _trace.Dimension) && rows.Count > 0 => Weigh(rows),
            SampleMethod.Calibrated when !context.ShouldStop => Reweigh(treatment.IsCalibrated),
            SampleMethod.Thin when HasTimeFor(candidates * (_trace.Dimension + (passes * _options.ThinCount))) =>
                treatment.Thinning == ThinningMethod.Representative ? Reweigh(treatment.IsCalibrated) : Thin(treatment.Thinning),
            _ => ImportanceWeights() with { Findings = Reasons.SelectionCutShort },
        };
        return selection with { Findings = selection.Findings | treatment.Reason };
    }

    /// <summary>
    /// A result that keeps the chains' own account of where the mass lies: their base weights, calibrated or not, or a few draws
    /// that represent those if the caller asked for few. It has its true KSD and gap, as far as a bounded pass can find them.
    /// </summary>
    private Selection Reweigh(bool calibrates)
    {
        bool isThinned = plan.Method == SampleMethod.Thin;
        Block<double> weights = context.Arena.Take<double>(Pool.Count);
        using (context.Arena.Open())
        {
            // Weights that stand in for optimal ones must have a KSD, so they go on no more draws than can be measured.
            Batches batches = _trace.Batches(context, _usesExtras);
            batches = plan.Method == SampleMethod.Weights ? batches.Thin(context.Arena, MostInPass) : batches;
            Calibration.Weigh(context, Pool, batches, weights, calibrates ? fit.Estimates.Choice : new(0, 1));
        }

        if (isThinned)
        {
            return context.ShouldStop
                ? ImportanceWeights() with { Findings = Reasons.SelectionCutShort }
                : Thin(ThinningMethod.Representative, weights);
        }

        if (_options.MaxPoints is { } most && most < weights.Length - weights.Span.Count(0) && !context.ShouldStop)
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
        Certificate certificate = plan.IsQuick
            ? new(double.NaN, double.NaN)
            : Audit.Measure(context, new(context, _options.Kernel, placement), Pool, rows, merged, MostInPass);
        return OfStates(rows, merged) with
        {
            Method = calibrates ? SampleMethod.Calibrated : SampleMethod.Importance,
            Ksd = certificate.Ksd,
            Gap = double.IsNaN(certificate.Gap) ? null : certificate.Gap,
        };
    }

    /// <summary>The KSD of the chains' states under the given weights, or equal ones. NaN if there is no time for it.</summary>
    public double DiscrepancyOfStates(ReadOnlySpan<double> weights = default)
    {
        using Arena.Scope scope = context.Arena.Open();
        DrawsView states = _trace.States;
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

        PointSet points = Packer.Pack(context, new Frame(context, _options.Kernel, placement), states, rows.Slice(0, distinct));
        return Discrepancy.Weighted(context, points, merged);
    }

    /// <summary>Work that cannot stop half-way starts only if it would fit on one slow core.</summary>
    private bool HasTimeFor(long pairs) =>
        !context.IsInterrupted && context.TimeLeft.TotalNanoseconds > 0.4 * pairs * (_trace.Dimension + 8);

    private Selection OfAllStates(Selection selection, double ksd)
    {
        int distinct = context.ShouldStop ? 0 : DistinctRows.Find(context, _trace.States).Count;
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

    private Selection ImportanceWeights() => Selection.Importance(context.Arena, _trace.LogTilts);

    private Selection Weigh(in DistinctRows rows)
    {
        Block<double> weights = context.Arena.Take<double>(rows.Count);
        WeighingReport report = Solve(rows, weights);
        return OfStates(rows, weights) with { Ksd = report.Ksd, Gap = report.Gap, Status = report.Status, Method = SampleMethod.Weights };
    }

    private WeighingReport Solve(in DistinctRows rows, Span<double> weights)
    {
        using Arena.Scope scope = context.Arena.Open();
        PointSet points = Packer.Pack(context, new Frame(context, _options.Kernel, placement), Pool, rows.FirstRows);

        // A solver that is stopped early falls back on these. Equal weights would not do, for the candidates are not from P.
        Block<double> fallback = context.Arena.TakeZeroed<double>(rows.Count), importance = ImportanceWeights().Weights;
        for (int row = 0; row < importance.Length; row++)
        {
            fallback[rows.StateOfRow[row]] += importance[row];
        }

        return Weigher.Weigh(context, points, _options, weights, fallback);
    }

    private Selection Thin(ThinningMethod method, ReadOnlySpan<double> weights = default, int? count = null)
    {
        Selection picks = Selection.Uniform(context.Arena, 0, count ?? _options.ThinCount);
        ThinningReport report = Thinner.Thin(context, Pool, placement, new(_options.Kernel, method), picks.Rows, weights);
        return picks with { Ksd = report.Ksd, Distinct = report.Distinct, Method = SampleMethod.Thin, Thinning = method };
    }
}
