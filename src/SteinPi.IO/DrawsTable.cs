namespace SteinPi.IO;

/// <summary>All the draws of some files, as row-major matrices.</summary>
public sealed class DrawsTable
{
    internal DrawsTable(
        DrawsInfo info, ReadOnlyMemory<double> points, ReadOnlyMemory<double> scores, ReadOnlyMemory<double> logDensities) =>
        (Info, Points, Scores, LogDensities) = (info, points, scores, logDensities);

    /// <summary>Names, origins, and an account of the reading.</summary>
    public DrawsInfo Info { get; }

    /// <summary>The number n of draws.</summary>
    public int Count => (int)Info.Count;

    /// <summary>The number d of coordinates.</summary>
    public int Dimension => Info.Dimension;

    /// <summary>The points, n × d.</summary>
    public ReadOnlyMemory<double> Points { get; }

    /// <summary>The scores ∇log p, n × d, or empty.</summary>
    public ReadOnlyMemory<double> Scores { get; }

    /// <summary>log p at each point, or empty.</summary>
    public ReadOnlyMemory<double> LogDensities { get; }

    /// <summary>The files' own weights, on any scale, if they are no counts of repeats. Otherwise empty.</summary>
    public ReadOnlyMemory<double> Weights { get; internal init; }

    /// <summary>The same memory, as the library takes it, with the weights, and with the chains unless their rows take turns.</summary>
    public Draws ToDraws() => new(Points, Scores, Dimension, LogDensities)
    {
        Weights = Weights,
        ChainLengths = Info.Ledger.IsInterleaved
            ? default
            : Info.ChainLengths.Where(length => length > 0).Select(length => (int)length).ToArray(),
    };
}
