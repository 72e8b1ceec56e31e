namespace SteinPi.IO;

/// <summary>What to read from files of draws, and how to settle a text table that could be read in two ways.</summary>
public sealed record ReadOptions
{
    /// <summary>Files of scores ∇log p: one for each file of draws, or one for all. By default, the draws' own files.</summary>
    public IReadOnlyList<string> ScoreFiles { get; init; } = [];

    /// <summary>Whether draws without scores are an error. True by default.</summary>
    public bool RequireScores { get; init; } = true;

    /// <summary>Whether log p must be read. False by default, but implied by naming its files or its column.</summary>
    public bool RequireLogDensities { get; init; }

    /// <summary>Files of log p: one for each file of draws, or one for all. By default, a column beside the draws or scores.</summary>
    public IReadOnlyList<string> LogDensityFiles { get; init; } = [];

    /// <summary>The column that holds log p. By default <c>log_p__</c>, <c>lp__</c> or the negated <c>minuslogpost</c>.</summary>
    public string? LogDensityColumn { get; init; }

    /// <summary>
    /// The parameters to keep, by default all: names, an array's name for all its elements, 1-based positions, or ranges such as
    /// <c>2-5</c>. An entry may list several with commas between them.
    /// </summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>
    /// A model's constrained parameters. Just these columns of a constrained file are read, in this order, which leaves out
    /// transformed parameters and generated quantities. A plain table that has all of these names is read likewise.
    /// </summary>
    public IReadOnlyList<string> ModelParameters { get; init; } = [];

    /// <summary>Draws to drop from the start of each chain, after any warm-up that the file declares. 0 by default.</summary>
    public long Skip { get; init; }

    /// <summary>
    /// The scale of the draws, where the file does not say or says too little. <see cref="ParameterSpace.Unconstrained"/> declares
    /// of a sampler's output that no parameter has bounds, so that the sampler's log p and scores suit it. By default the file's word.
    /// </summary>
    public ParameterSpace? Space { get; init; }

    /// <summary>What the first of an array's three axes counts. By default its values and its shape decide.</summary>
    public ArrayAxis? FirstAxis { get; init; }

    /// <summary>The ASCII character between cells, where a space means any run of blanks. Detected by default.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The decimal mark, a point or a comma. Detected by default.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The encoding of text that has no byte-order mark, such as <c>shift_jis</c>. By default UTF-8, else Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether a text table has a row of column names. Detected by default.</summary>
    public bool? Header { get; init; }

    /// <summary>The most threads that parse text. The default, 0, is one for each processor.</summary>
    public int Threads { get; init; }

    /// <summary>Whether to take every quantity, on the constrained scale if a file has both, and not just the parameters.</summary>
    internal bool WantsAllQuantities { get; init; }

    /// <summary>The right names of a model's unconstrained coordinates, by which unconstrained draws are matched to it.</summary>
    internal IReadOnlyList<string> ModelCoordinates { get; init; } = [];

    /// <summary>Files with the same draws on the constrained scale, which show how Stan stored its arrays.</summary>
    internal IReadOnlyList<string> ConstrainedFiles { get; init; } = [];

    /// <summary>Whether a draw with a value that is not finite is an error.</summary>
    internal bool RequiresFinite { get; init; } = true;

    /// <summary>Whether a sampler's output, read with neither scores nor a model, may have values that are not finite.</summary>
    internal bool ToleratesGenerated { get; init; }

    /// <summary>Whether log p will be used as the draws' density, so that a likely Jacobian in it is an error and not a warning.</summary>
    internal bool ReliesOnLogDensities { get; init; }

    /// <summary>Whether a row gives as many draws as its count of repeats, rather than one.</summary>
    internal bool CountsRepeats { get; init; } = true;

    /// <summary>Whether weights that are no counts are read. They take memory for each draw, so a stream does without.</summary>
    internal bool KeepsWeights { get; init; }

    internal bool WantsLogDensities => RequireLogDensities || LogDensityFiles.Count > 0 || LogDensityColumn is not null;

    internal void Validate()
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Skip);
        ArgumentOutOfRangeException.ThrowIfNegative(Threads);
        if (DecimalMark is not (null or '.' or ','))
        {
            throw new ArgumentException($"The decimal mark must be '.' or ',', not '{DecimalMark}'.");
        }

        if (Delimiter is char delimiter && (!char.IsAscii(delimiter) || char.IsLetterOrDigit(delimiter) || "\"+-.\r\n".Contains(delimiter)))
        {
            throw new ArgumentException($"'{delimiter}' cannot separate cells. Give a comma, a semicolon, a tab, a space or a bar.");
        }
    }
}
