using SteinPi.Diagnostics;
using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Warnings;
using SteinPi.Weighting;

namespace SteinPi;

public sealed partial class Workspace
{
    /// <summary>
    /// Moves equal weights as little as makes Stein's identities hold, in time linear in the draws. They give better estimates than
    /// those of <see cref="Weigh"/>. Their KSD and gap are measured for up to 10,000 distinct draws, or fewer past d = 100.
    /// </summary>
    /// <param name="draws">Points and scores, in the order that they were drawn.</param>
    /// <param name="weights">Receives one weight for each draw. A repeated state has all of its weight on its first row.</param>
    /// <param name="options">The time limit, the threads, and the kernel for the KSD. A stop leaves the weights equal.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">A value is not finite, there are no scores, or an option of the solver is set.</exception>
    public WeighingReport Calibrate(
        DrawsView draws, Span<double> weights, WeighOptions? options = null, CancellationToken cancellationToken = default)
    {
        Require.Length(weights, draws.Count);
        if ((options ??= s_weighDefaults) is not { Tolerance: null, MaxPoints: null, WarmStart.IsEmpty: true, GradientFree: null })
        {
            throw new ArgumentException("Tolerance, MaxPoints, WarmStart and GradientFree apply only to optimal weights.", nameof(options));
        }

        using Call call = Enter("calibrate", options, cancellationToken);
        Context.StopAfter(options.TimeLimit, options.StopEarly);
        PackedDraws.Check(Context, draws);
        if (draws.Scores.IsEmpty)
        {
            throw new ArgumentException("The draws have no scores, which calibrated weights need.", nameof(draws));
        }

        WeighingReport report = CalibrateFinite(draws, weights, options);
        if (options.CheckResult)
        {
            Check.OfDraws(Context, draws, new([], weights, null), disagreement: null);
        }

        return report;
    }

    private WeighingReport CalibrateFinite(DrawsView draws, Span<double> weights, WeighOptions options)
    {
        using Arena.Scope scope = Context.Arena.Open();
        DistinctRows rows = DistinctRows.Find(Context, draws);
        bool isCalibrated = Calibration.Weigh(Context, draws, Batches.Of(Context, draws), weights) > 0;
        Block<double> merged = rows.Merge(Context.Arena, weights);
        Scatter(rows, merged, weights);
        if (!isCalibrated)
        {
            Context.Warnings.Add(Concern.NotCalibrated);
        }

        Certificate certificate = !Audit.IsBrief(rows.Count, draws.Dimension) || Context.ShouldStop
            ? new(double.NaN, double.NaN)
            : Audit.Measure(Context, new(Context, options.Kernel, options.Geometry.Fit(Context, draws)), draws, rows, merged, rows.Count);
        return new()
        {
            Ksd = certificate.Ksd,
            Gap = certificate.Gap,
            Status = !Context.ShouldStop ? SteinStatus.Completed : Context.StoppedStatus(),
            Mode = WeighingMode.Calibrated,
            Distinct = rows.Count,
            Support = rows.Count - merged.Span.Count(0),
        };
    }
}
