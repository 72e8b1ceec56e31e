using SteinPi.Diagnostics;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Sampling;
using SteinPi.Warnings;

namespace SteinPi;

/// <summary>A whole inference, held in the context's arena.</summary>
internal readonly struct Inference
{
    /// <summary>Draws from warmed-up chains, diagnoses them, and weighs or thins their output.</summary>
    public Inference(ref Sampler sampler)
    {
        (Context context, SampleOptions options, Target target) = (sampler.Context, sampler.Options, sampler.Dynamics.Target);
        Selection? streamed = null;
        if (options.CanKeepChains(target))
        {
            Trace = sampler.DrawAll(options.UsesRejected);
            Placement = options.Geometry.Fit(context, Trace.States);
        }
        else
        {
            (Trace, Placement, streamed) = StreamedRun.Thin(ref sampler);
        }

        Width = target.Names.Count;
        Values = ConstrainedValues.Evaluate(context, target, Trace.Candidates);
        Mixing = Mixing.Measure(context, Values.Slice(0, Trace.States.Count * Width), Width, options.Chains);
        bool isDiagnosed = !context.ShouldStop;

        var postprocessor = new Postprocessor(context, options, Trace, Placement);
        double rawKsd = postprocessor.DiscrepancyOfStates();
        Selection = streamed ?? postprocessor.Select(rawKsd);
        bool isMeasured = isDiagnosed && !double.IsNaN(Selection.Ksd + rawKsd);
        if (!isMeasured)
        {
            context.Warnings.Add(Concern.NotMeasured);
        }

        Report = new()
        {
            Status = isMeasured && !sampler.WasCutShort ? Selection.Status
                : context.IsInterrupted ? SteinStatus.Interrupted : SteinStatus.OutOfTime,
            Ksd = Selection.Ksd,
            RawKsd = rawKsd,
            Gap = Selection.Gap,
            Steps = sampler.Steps,
            AcceptanceRate = sampler.Tally.AcceptanceRate,
            NonFiniteRejections = sampler.Tally.NonFinite,
            MaxRHat = Mixing.WorstRHat,
            MinEss = Mixing.WorstEss,
            EffectiveSupport = Selection.EffectiveSupport,
        };
        Conclude(context, options);
    }

    public Trace Trace { get; }

    /// <summary>The constrained values of the trace's candidates, in rows of <see cref="Width"/>.</summary>
    public Block<double> Values { get; }

    public int Width { get; }

    public Placement Placement { get; }

    public Mixing Mixing { get; }

    public Selection Selection { get; }

    public SamplingReport Report { get; }

    public WeightedSummary Summary => new(Values, Width, Selection.Rows, Selection.Weights);

    private void Conclude(Context context, SampleOptions options)
    {
        RunCheck.WarnOfChains(Report, options, context.Warnings);
        RunCheck.WarnOfWeights(context, options, Trace, Selection, Report.MinEss);
        foreach (int row in Selection.Rows.Span)
        {
            if (Vectors.IndexOfNonFinite(Values.Row(row, Width)) >= 0)
            {
                context.Warnings.Add(Concern.NonFiniteValues);
                break;
            }
        }

        if (Report.Gap is { } gap)
        {
            Telemetry.RecordGap(gap);
        }
    }
}
