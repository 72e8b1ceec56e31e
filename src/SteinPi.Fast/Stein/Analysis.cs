using SteinPi.Diagnostics;
using SteinPi.Estimation;
using SteinPi.Inference;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi;

/// <summary>A summary, held in the context's arena.</summary>
/// <param name="Estimates">Their first quantiles are the caller's; the check may have added more.</param>
/// <param name="Mixing">Of the same quantities, or empty.</param>
/// <param name="Quantiles">How many are the caller's.</param>
/// <param name="DrawCount">The length of all the chains together.</param>
internal readonly record struct Analysis(Estimates Estimates, Mixing Mixing, int Quantiles, long DrawCount)
{
    public SteinStatus Status { get; init; }

    /// <summary>Whether to show the plain estimates too.</summary>
    public bool IsInDoubt { get; init; }

    public SummaryReport Report =>
        new() { Status = Status, UsesScores = Estimates.HadFeatures, MaxRHat = Mixing.WorstRHat, MinEss = Mixing.WorstEss };

    /// <summary>Estimates, diagnoses and checks a caller's draws.</summary>
    public static Analysis Of(Context context, in Evidence evidence, SummaryOptions options, in Request request)
    {
        ChainLayout layout = options.LayoutOf(context.Arena, evidence.Draws, evidence.Steps);
        Block<double> probabilities = Check.Probabilities(context.Arena, options.Quantiles, options.CheckResult, evidence.Steps);
        Evidence grouped = layout.InSuperchain > 1 ? evidence with { Groups = layout.Count / layout.InSuperchain } : evidence;
        Estimates estimates = grouped.Estimate(context, request with { Probabilities = probabilities });
        Mixing mixing = Mixing.Measure(context, evidence.Chains, evidence.Width, layout);
        var analysis = new Analysis(estimates, mixing, options.Quantiles.Length, evidence.Steps);
        if (!evidence.Pooled.IsEmpty)
        {
            analysis = analysis.WithMoments(evidence.Pooled);
        }

        if (estimates.WasCutShort || context.ShouldStop)
        {
            context.Warnings.Add(estimates.WasCutShort ? Concern.EstimatesCutShort : Concern.NotMeasured);
            analysis = analysis with { Status = context.ShouldStop ? context.StoppedStatus() : SteinStatus.Completed };
        }

        Check.OfMixing(context, analysis.Mixing, estimates, analysis.DrawCount, isOwn: false);
        Check.OfMovement(context, evidence.Draws.Scores.IsEmpty ? new(evidence.Chains, default, evidence.Width) : evidence.Draws);
        Check.OfErrors(context, estimates, options.Target?.ParameterCount ?? (evidence.Values.IsEmpty ? estimates.Count : 0));
        return analysis with { IsInDoubt = options.CheckResult && !Check.IdentitiesHold(context, estimates) };
    }

    /// <summary>Of an inference's constrained values, or else of its coordinates.</summary>
    public static Analysis Of(in Outcome outcome, int quantiles, bool isOfCoordinates = false) => new(
        isOfCoordinates ? outcome.Coordinates : outcome.Values, isOfCoordinates ? default
            : outcome.Fit.Mixing, quantiles, outcome.Fit.Trace.States.Count)
    {
        Status = outcome.Report.Status,
        IsInDoubt = outcome.Fit.Has(Reasons.IdentitiesInDoubt),
    };

    /// <summary>Refuses, before any work, buffers that do not suit the quantities.</summary>
    public static void RequireRoom(
        int width, int probabilities, Span<Estimate> mean, Span<Estimate> standardDeviation, Span<Estimate> quantiles)
    {
        Require.Length<Estimate>(mean, width, nameof(mean));
        Require.Length<Estimate>(standardDeviation, width, nameof(standardDeviation));
        Require.Length<Estimate>(quantiles, quantiles.IsEmpty ? 0 : (long)width * probabilities, nameof(quantiles));
    }

    public void CopyTo(Span<Estimate> mean, Span<Estimate> standardDeviation, Span<Estimate> quantiles)
    {
        for (int k = 0; k < mean.Length; k++)
        {
            (mean[k], standardDeviation[k]) = (Estimates[k][Estimates.Mean].Best, Estimates[k][Estimates.Deviation].Best);
            for (int i = 0; i < Quantiles && !quantiles.IsEmpty; i++)
            {
                quantiles[k * Quantiles + i] = Estimates[k][Estimates.FirstQuantile + i].Best;
            }
        }
    }

    public Summary ToSummary(IReadOnlyList<string> names, IReadOnlyList<SteinWarning> warnings)
    {
        Summary? plain = IsInDoubt ? ToSummary(names, figure => figure.Plain, usesScores: false, [], plain: null) : null;
        return ToSummary(names, figure => figure.Best, Estimates.HadFeatures, warnings, plain);
    }

    /// <summary>Puts a whole stream's moments, and the effective size that their plain errors imply, in place of its subsample's.</summary>
    private Analysis WithMoments(ReadOnlySpan<PooledMoments> pooled)
    {
        for (int k = 0; k < Estimates.Count; k++)
        {
            (PooledMoments best, PooledMoments plain) = (pooled[2 * k], pooled[2 * k + 1]);
            Span<Figure> figures = Estimates[k];
            figures[Estimates.Mean] = figures[Estimates.Mean].With(best.ToMean(), plain.ToMean());
            figures[Estimates.Deviation] = figures[Estimates.Deviation].With(best.ToDeviation(), plain.ToDeviation());
            double gain = Math.Max(1, Math.Pow(plain.ToDeviation().Value / plain.ToMean().StandardError, 2) / Mixing.Ess[k]);
            (Mixing.Ess[k], Mixing.TailEss[k]) = (gain * Mixing.Ess[k], gain * Mixing.TailEss[k]);
        }

        return this with { DrawCount = (long)pooled[0].Mean.Draws };
    }

    private Summary ToSummary(
        IReadOnlyList<string> names, Func<Figure, Estimate> pick, bool usesScores, IReadOnlyList<SteinWarning> warnings, Summary? plain)
    {
        var rows = new QuantitySummary[Estimates.Count];
        for (int k = 0; k < rows.Length; k++)
        {
            Estimate[] figures = [.. Estimates[k][..(Estimates.FirstQuantile + Quantiles)].ToArray().Select(pick)];
            rows[k] = new()
            {
                Name = names[k],
                Mean = figures[Estimates.Mean],
                StandardDeviation = figures[Estimates.Deviation],
                Quantiles = figures[Estimates.FirstQuantile..],
                RHat = Mixing.RHat.IsEmpty ? double.NaN : Mixing.RHat[k],
                Ess = Mixing.Ess.IsEmpty ? double.NaN : Mixing.Ess[k],
                TailEss = Mixing.TailEss.IsEmpty ? double.NaN : Mixing.TailEss[k],
            };
        }

        return new()
        {
            Quantities = rows,
            Probabilities = Estimates.Probabilities.Span[..Quantiles].ToArray(),
            DrawCount = DrawCount,
            UsesScores = usesScores,
            Status = Status,
            Plain = plain,
            WarningDetails = warnings,
        };
    }
}
