using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Weighting;

namespace SteinPi;

public sealed partial class Workspace
{
    private static readonly WeighOptions s_weighDefaults = new();

    /// <summary>Finds the weights with the least kernel Stein discrepancy, and a certificate of how close they are.</summary>
    /// <param name="draws">Points and scores.</param>
    /// <param name="weights">Receives one weight for each draw. A repeated state has all of its weight on its first row.</param>
    /// <param name="options">The tolerance, the limits, the kernel, its geometry and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">A value is not finite, the geometry cannot be fitted, or the memory limit is too low.</exception>
    public WeighingReport Weigh(DrawsView draws, Span<double> weights, WeighOptions? options = null, CancellationToken cancellationToken = default)
    {
        Require.Length(weights, draws.Count);
        using Call call = Enter("weigh", options ??= s_weighDefaults, cancellationToken);
        Context.StopAfter(options.TimeLimit, options.StopEarly);
        PackedDraws packed = PackedDraws.Create(Context, draws, options);
        Block<double> merged = Context.Arena.Take<double>(packed.Rows.Count);
        WeighingReport report = Weigher.Weigh(Context, packed.Points, options, merged);
        weights.Clear();
        for (int state = 0; state < merged.Length; state++)
        {
            weights[packed.Rows.FirstRows[state]] = merged[state];
        }

        Telemetry.RecordGap(report.Gap);
        return report;
    }
}
