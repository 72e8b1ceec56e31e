using System.CommandLine;

namespace SteinPi.Cli.Flags;

/// <summary>The limits of optimal weighting.</summary>
internal static class SolverFlags
{
    public static readonly Option MaxPoints = Flag.Value("--max-points", "M", "Give weight to at most this many draws.");
    public static readonly Option Tolerance = Flag.Value(
        "--tolerance", "GAP", "Stop at this optimality gap. By default 1e-6, or 1e-2 past the memory limit.");
    public static readonly Option TimeLimit = Flag.Value("--time-limit", "SECONDS", "Return the best result by then, as Ctrl-C does.");

    private static readonly Option s_memoryLimit = Flag.Value("--memory-limit", "SIZE", "The most working memory. By default 2GB.");

    public static Option[] All => [MaxPoints, Tolerance, TimeLimit, s_memoryLimit];

    public static TOptions Apply<TOptions>(FlagValues flags, Interruption interruption, TOptions options)
        where TOptions : WeighOptions => options with
        {
            MaxPoints = flags.Count(MaxPoints),
            Tolerance = flags.Positive(Tolerance),
            TimeLimit = flags.Duration(TimeLimit),
            MemoryLimit = flags.Bytes(s_memoryLimit) ?? options.MemoryLimit,
            StopEarly = interruption.Token,
        };
}
