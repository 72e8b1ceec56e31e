namespace SteinPi;

public sealed partial class Posterior
{
    /// <summary>Plain posterior draws: equally weighted, constrained, with any derived quantities, and in random order.</summary>
    /// <param name="count">How many. Each kept draw appears count·weight times, rounded up or down at random.</param>
    /// <param name="seed">The same seed gives the same draws.</param>
    public PlainDraws Resample(int count, long seed = 0) => PlainDraws.Resample(
        _lookup, _contents.Weights, count, seed, (row, values) => Values.Span.Slice(row * values.Length, values.Length).CopyTo(values));
}
