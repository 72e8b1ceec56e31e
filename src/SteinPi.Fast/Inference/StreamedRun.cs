using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Sampling;
using SteinPi.Thinning;

namespace SteinPi.Inference;

/// <summary>
/// Thins chains that are too long to keep, a batch at a time as they run (the paper's SΠT-MALA). The batches do not depend on the
/// threads, so neither do the picks. An even subsample of the chains is kept for the diagnostics.
/// </summary>
internal static class StreamedRun
{
    /// <summary>The fewest steps in a batch.</summary>
    public const int FewestSteps = 4;

    /// <summary>The thinner's first block and its reservoir hold about so many rows for each pick.</summary>
    public const int RowsForPick = 8;

    private const int MostRowsInBatch = 1 << 14;
    private const int UsualStepsInBatch = 64;

    /// <summary>Returns the subsample with the picks as its extra rows, the geometry of the first batch, and the picks.</summary>
    public static (Trace Trace, Placement Placement, Selection Picks) Thin(ref Sampler sampler, in Plan plan)
    {
        (Context context, SampleOptions options, Target target) = (sampler.Context, plan.Options, sampler.Dynamics.Target);
        long rows = Math.Min(plan.MostRows / 4, Math.Max(MostRowsInBatch, (long)UsualStepsInBatch * options.Chains));
        int length = (int)Math.Min(options.Draws, Math.Max(rows / options.Chains, FewestSteps));
        int stride = (options.Draws - 1) / length + 1;
        var buffer = new Trace(context.Arena, target.Dimension, options.Chains, length);
        var subsample = new Trace(context.Arena, target.Dimension, options.Chains, length, extraRows: options.ThinCount);

        Trace batch = sampler.Draw(buffer, options.Draws);
        Placement placement = batch.IsEmpty
            ? throw StartErrors.NoDraws(context.IsInterrupted)
            : Outcome.FitGeometry(context, plan, sampler.Dynamics.Sampler, batch);
        var rule = new ThinOptions { Kernel = options.Kernel, Method = options.ThinningMethod };
        var thinner = new StreamThinner(context, target.Dimension, options.ThinCount, rule, placement);
        while (!batch.IsEmpty)
        {
            thinner.Add(batch.States);
            Subsample(batch, sampler.Steps - batch.Steps, stride, subsample);
            batch = batch.Steps == length ? sampler.Draw(buffer, options.Draws) : default;
        }

        Trace trace = subsample.Close(context, (sampler.Steps - 1) / stride + 1);
        Reservoir reservoir = thinner.Current();
        Selection picks = Selection.Uniform(context.Arena, trace.States.Count, options.ThinCount);
        State state = new Chain(context.Arena.Take<double>(State.Length(target.Dimension)), target.Dimension, default).Current;
        for (int pick = 0; pick < options.ThinCount; pick++)
        {
            // The thinner keeps no log densities.
            context.ThrowIfCancelled();
            reservoir.Rows.All.Point(pick).CopyTo(state.Point);
            state.LogDensity = target.LogDensity(state.Point, state.Score);
            trace = trace.Append(state, Origin(reservoir.Rows.Indices[pick], options.Chains, length, sampler.Steps));
        }

        return (trace, placement, picks with
        {
            Method = SampleMethod.Thin,
            Thinning = options.ThinningMethod,
            Ksd = reservoir.Ksd,
            Distinct = int.CreateSaturating(thinner.Distinct),
        });
    }

    private static void Subsample(in Trace batch, int firstStep, int stride, in Trace subsample)
    {
        for (int step = (stride - firstStep % stride) % stride; step < batch.Steps; step += stride)
        {
            for (int chain = 0; chain < batch.Chains; chain++)
            {
                batch.CopyRow(chain * batch.Steps + step, subsample, chain * subsample.Steps + (firstStep + step) / stride);
            }
        }
    }

    /// <summary>The stream holds each batch chain by chain, and only the last batch may be short.</summary>
    private static ChainStep Origin(long index, int chains, int length, int steps)
    {
        (long batch, long row) = Math.DivRem(index, (long)chains * length);
        (long chain, long step) = Math.DivRem(row, Math.Min(length, steps - batch * length));
        return new((int)chain, (int)(batch * length + step), Rejected: false);
    }
}
