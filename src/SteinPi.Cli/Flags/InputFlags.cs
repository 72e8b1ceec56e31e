using System.CommandLine;
using SteinPi.IO;

namespace SteinPi.Cli.Flags;

/// <summary>Which files to read, and how.</summary>
internal static class InputFlags
{
    public static readonly Argument<string[]> Draws = new("DRAWS")
    {
        Description = "Files of draws, one or one for each chain: Stan CSV, text tables, CODA, .npy, .npz or NetCDF, gzipped or not. " +
            "- is standard input, and * and ? are wildcards.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static readonly Option Scores = Flag.Values("--scores", "FILE", "∇log p at each draw: one file, or one for each file of draws.");
    public static readonly Option LogDensity = Flag.Values("--log-density", "FILE", "log p at each draw. By default the column lp__.");
    public static readonly Option LogDensityColumn = Flag.Value("--log-density-column", "NAME", "The column that holds log p.");
    public static readonly Option Stream = Flag.Switch("--stream", "Read the input once, in fixed memory.");

    private static readonly Option s_columns = Flag.Values(
        "--columns", "NAME", "The parameters to use: names, arrays, positions or ranges.");
    private static readonly Option s_skip = Flag.Value("--skip", "N", "Draws to drop from the start of each chain.");
    private static readonly Option s_delimiter = Flag.Value("--delimiter", "CHAR", "What separates cells: a character, tab or space.");
    private static readonly Option s_decimal = Flag.Value("--decimal", ".|,", "The decimal mark.");
    private static readonly Option s_encoding = Flag.Value("--encoding", "NAME", "The text encoding, such as shift_jis.");
    private static readonly Option s_header = Flag.Value("--header", "yes|no", "Whether a table's first row holds names.");
    private static readonly Option s_firstAxis = Flag.Value(
        "--first-axis", "chain|step", "Whether an array is (chain, draw, d) or, as from emcee, (step, walker, d).");

    public static Option[] Scoring => [Scores, LogDensity, LogDensityColumn];

    public static Option[] Layout => [s_columns, s_skip, s_delimiter, s_decimal, s_encoding, s_header, s_firstAxis];

    public static ReadOptions ToOptions(Job job) => new()
    {
        ScoreFiles = job.Flags.Files(Scores),
        LogDensityFiles = job.Flags.Files(LogDensity),
        LogDensityColumn = job.Flags.Text(LogDensityColumn),
        Columns = job.Flags.Texts(s_columns),
        Skip = job.Flags.Count(s_skip, least: 0) ?? 0,
        Delimiter = job.Flags.Text(s_delimiter) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            "space" => ' ',
            [var letter] => letter,
            var other => throw new ArgumentException($"--delimiter needs one character, tab or space, not '{other}'."),
        },
        DecimalMark = job.Flags.Choice(s_decimal)?[0],
        Encoding = job.Flags.Text(s_encoding),
        Header = job.Flags.Choice(s_header) is { } answer ? answer == "yes" : null,
        FirstAxis = job.Flags.Choice(s_firstAxis) is { } axis ? Enum.Parse<ArrayAxis>(axis, ignoreCase: true) : null,
        Space = job.Flags.Choice(ModelFlags.Space) is { } space ? Enum.Parse<ParameterSpace>(space, ignoreCase: true) : null,
        ConstrainedFiles = job.Flags.Files(OutputFlags.Constrained),
        Threads = job.Threads,
    };
}
