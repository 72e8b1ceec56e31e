using System.CommandLine;

namespace SteinPi.Cli.Flags;

/// <summary>The options of every command.</summary>
internal static class CommonFlags
{
    public static readonly Option Threads = Flag.Value(
        "--threads", "N", "The most threads, those of BLAS included. Results do not depend on it.");
    public static readonly Option Blas = Flag.Value(
        "--blas", "NAME", "mkl, openblas, managed or a library's path. Overrides STEINPI_BLAS.");
    public static readonly Option Json = Flag.Switch("--json", "Print one JSON object.");

    public static Option[] All => [Threads, Blas, Json];
}
