namespace SteinPi;

/// <summary>What a <see cref="StreamingThinner"/> held at one moment. Later draws do not change it.</summary>
public sealed class ThinningSnapshot
{
    internal ThinningSnapshot(WeightedDraws picks, long[] indices, FittedGeometry geometry) =>
        (Picks, Positions, Geometry) = (picks, indices, geometry);

    /// <summary>The m picks as draws of their own, with their KSD, summaries and warnings.</summary>
    public WeightedDraws Picks { get; }

    /// <summary>Where each pick stood in the stream, from 0.</summary>
    public IReadOnlyList<long> Indices => Positions;

    /// <summary>The geometry of the KSD. A fitted one may change until the first block is over.</summary>
    public FittedGeometry Geometry { get; }

    /// <summary>How many draws had come.</summary>
    public long Seen { get; internal init; }

    /// <summary>How many of them differed from the one before. For MCMC with each chain's draws in order, the distinct states.</summary>
    public long Distinct { get; internal init; }

    internal long[] Positions { get; }
}
