namespace SteinPi.Cli.Report;

/// <summary>All that a report shows. Matrices are row-major, with a column for each name.</summary>
internal sealed record ReportInput
{
    public required string Title { get; init; }

    /// <summary>Headline figures and settings, already formatted, in the order to show them.</summary>
    public IReadOnlyList<(string Label, string Value)> Facts { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public required IReadOnlyList<string> Names { get; init; }

    /// <summary>The draws before processing, chain after chain, or an evenly spaced subsample of them.</summary>
    public required ReadOnlyMemory<double> Raw { get; init; }

    /// <summary>The rows of <see cref="Raw"/> in each chain. Empty for one chain.</summary>
    public IReadOnlyList<long> ChainLengths { get; init; } = [];

    /// <summary>How many draws each row of <see cref="Raw"/> stands for, when it is a subsample.</summary>
    public long RawStride { get; init; } = 1;

    /// <summary>The kept or weighted draws, which need not be rows of <see cref="Raw"/>. Empty if there are none.</summary>
    public ReadOnlyMemory<double> Processed { get; init; }

    /// <summary>A weight for each processed draw, or empty if they are equal.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>What to call the processed draws, such as "Thinned" or "Weighted".</summary>
    public string ProcessedLabel { get; init; } = "Kept";

    /// <summary>Estimates with their errors, to show in place of the moments of the raw and processed draws.</summary>
    public Summary? Estimates { get; init; }

    public ModelChecks? Checks { get; init; }

    /// <summary>The KSD of the processed draws against their number m.</summary>
    public KsdCurve? Curve { get; init; }

    /// <summary>A curve to compare with, such as that of every k-th draw.</summary>
    public KsdCurve? Baseline { get; init; }
}

/// <summary>The KSD at increasing numbers of points.</summary>
internal sealed record KsdCurve(string Label, IReadOnlyList<(long Count, double Ksd)> Points);
