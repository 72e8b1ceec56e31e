using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>What a summary is made from.</summary>
/// <param name="draws">The chains, one after another, and then any extra rows.</param>
/// <param name="values">The quantities, a row for each draw. If empty they are the coordinates.</param>
internal readonly ref struct Evidence(DrawsView draws, ReadOnlySpan<double> values)
{
    public DrawsView Draws { get; init; } = draws;

    public ReadOnlySpan<double> Values { get; init; } = values;

    /// <summary>The base weights. By default the draws' own.</summary>
    public ReadOnlySpan<double> Weights { get; init; } = draws.Weights;

    /// <summary>For each extra row, the row of the chains that it belongs beside.</summary>
    public ReadOnlySpan<int> StepsOfExtras { get; init; }

    /// <summary>
    /// If the draws are a subsample of a stream, the whole one's moments: for each quantity the calibrated, then the plain.
    /// </summary>
    public ReadOnlySpan<PooledMoments> Pooled { get; init; }

    /// <summary>How many equal stretches of the draws are independent, where that is fewer than batches assume. Otherwise 0.</summary>
    public int Groups { get; init; }

    public int Width => Values.IsEmpty ? Draws.Dimension : Values.Length / Draws.Count;

    public int Steps => Draws.Count - StepsOfExtras.Length;

    /// <summary>The quantities along the chains, without the extra rows.</summary>
    public ReadOnlySpan<double> Chains => (Values.IsEmpty ? Draws.Points : Values)[..(Steps * Width)];

    public Batches Batch(Context context) => Batches.Of(context, Draws, Values, Weights, StepsOfExtras, Groups);

    public Estimates Estimate(Context context, in Request request) => Estimator.Run(context, Draws, Values, Batch(context), request);
}
