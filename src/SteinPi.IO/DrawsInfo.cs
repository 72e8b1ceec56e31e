using SteinPi.IO.Internals;

namespace SteinPi.IO;

/// <summary>What is known about the draws read so far. It is complete once the last has been read.</summary>
public sealed class DrawsInfo
{
    internal DrawsInfo(string[] names, Ledger ledger) => (Names, Ledger) = (names, ledger);

    /// <summary>The coordinates' names: the file's own, or x1, x2 and so on.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The number d of coordinates.</summary>
    public int Dimension => Names.Count;

    /// <summary>Whether the file named its columns.</summary>
    public bool HasNames { get; internal init; }

    /// <summary>Whether the draws come with scores.</summary>
    public bool HasScores { get; internal init; }

    /// <summary>Whether the draws come with log p.</summary>
    public bool HasLogDensities { get; internal init; }

    /// <summary>Whether the first file has weights that are no counts. <see cref="DrawsTable.Weights"/> holds them.</summary>
    public bool HasWeights { get; internal init; }

    /// <summary>The scale on which the points lie.</summary>
    public ParameterSpace Space { get; internal init; }

    /// <summary>The number of draws.</summary>
    public long Count => Ledger.Count;

    /// <summary>The number of draws used from each chain.</summary>
    public IReadOnlyList<long> ChainLengths => Ledger.ChainLengths;

    /// <summary>One line that says what was read and what was dropped.</summary>
    public string Summary => Account.Of(Ledger, Dimension);

    /// <summary>Doubts about the input, each a full sentence.</summary>
    public IReadOnlyList<string> Warnings => [.. Ledger.Warnings.Select(warning => warning.ToolText!)];

    /// <summary>Each of <see cref="Warnings"/> as data: its code, the parameters concerned and a remedy.</summary>
    public IReadOnlyList<SteinWarning> WarningDetails => Ledger.Warnings;

    /// <summary>How many of the draws the sampler marked as divergent.</summary>
    public long Divergences => Ledger.Divergences;

    internal Ledger Ledger { get; }

    /// <summary>The chain and row of the draw at a 0-based index.</summary>
    public DrawOrigin Locate(long index) => Ledger.Locate(index);

    /// <summary>The place of the draw at a 0-based index, for a message: "chain_2.csv, line 57".</summary>
    public string Describe(long index) => Ledger.Describe(index);
}
