using SteinPi.Estimation;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>Gives the estimator, which knows nothing of samplers, a trace's base weights and the order of its rows.</summary>
internal static class TraceBatches
{
    /// <summary>For each extra row, the state of the step that produced it.</summary>
    public static Block<int> StepsOfExtras(this in Trace trace, Arena arena)
    {
        int states = trace.States.Count;
        Block<int> steps = arena.Take<int>(trace.Candidates.Count - states);
        for (int i = 0; i < steps.Length; i++)
        {
            ChainStep origin = trace.Origin(states + i);
            steps[i] = Math.Min(origin.Chain * trace.Steps + origin.Step, states - 1);
        }

        return steps;
    }

    public static Batches Batches(this in Trace trace, Context context, bool withExtras)
    {
        if (!withExtras)
        {
            Span<double> ratios = context.Arena.Copy(trace.LogTilts);
            Vectors.Scale(-1, ratios);
            LogWeights.Normalize(ratios, ratios);
            return Estimation.Batches.Of(context, trace.States, weights: ratios);
        }

        Block<double> weights = context.Arena.Take<double>(trace.Candidates.Count);
        trace.BaseWeights(weights);
        return Estimation.Batches.Of(context, trace.Candidates, default, weights, trace.StepsOfExtras(context.Arena));
    }
}
