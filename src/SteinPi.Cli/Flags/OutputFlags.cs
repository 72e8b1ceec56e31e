using System.CommandLine;
using SteinPi.IO;

namespace SteinPi.Cli.Flags;

/// <summary>The files to write.</summary>
internal static class OutputFlags
{
    public static readonly Option Out = Flag.Value("--out", "FILE", "Write the result as .csv, .npy or .npz.");
    public static readonly Option Report = Flag.Value("--report", "FILE", "Write a self-contained HTML page of plots.");
    public static readonly Option SaveGeometry = Flag.Value(
        "--save-geometry", "FILE", "Write the fitted geometry as JSON, for a later --geometry FILE.");
    public static readonly Option Constrained = Flag.Values(
        "--constrained", "FILE", "The same draws on the constrained scale, such as Stan's output files. Results are given on that scale.");
    public static readonly Option Resample = Flag.Value(
        "--resample", "N", "Give --out N plain draws, resampled by their weights, with no other columns.");
    public static readonly Option Seed = Flag.Value("--seed", "N", "Seeds --resample and --derived. By default 0.");

    public static readonly Option Save = Flag.Value("--save", "FILE", "Keep the whole posterior, as .npz, for summary, update and loo.");

    public static Option[] All => [Out, Report, SaveGeometry];

    /// <summary>The options of a command that keeps draws.</summary>
    public static Option[] Keeping => [Resample, ModelFlags.Derived];

    /// <summary>The same, for one that reads the draws and so has no seed of its own.</summary>
    public static Option[] KeepingFromFiles => [Constrained, .. Keeping, Seed];

    /// <summary>The command's seed, whichever group of options gave it one.</summary>
    public static long SeedOf(FlagValues flags) => flags.Named(Seed.Name) is { } seed ? flags.Integer(seed) ?? 0 : 0;

    /// <summary>Refuses, before any work, an output that cannot be written or that would replace an input or another output.</summary>
    public static void Check(FlagValues flags, params Symbol[] otherInputs)
    {
        if (flags.Count(Resample) is not null && !flags.IsSet(Out))
        {
            throw new ArgumentException($"{Resample.Name} needs {Out.Name} FILE.");
        }

        Symbol[] lists = [InputFlags.Draws, InputFlags.Scores, InputFlags.LogDensity, Constrained];
        Symbol[] inputs =
            [ModelFlags.Model, ModelFlags.Data, KernelFlags.GeometryName, KernelFlags.Precision, KernelFlags.Center, .. otherInputs];
        string[] paths = [.. lists.SelectMany(flags.Files), .. inputs.SelectMany(flags.Texts)];
        HashSet<string> outputs = [];
        foreach (Option option in All.Append(Save).Where(flags.IsSet))
        {
            string path = flags.Text(option)!;
            Action<string, IEnumerable<string>> check = option == Out ? DrawsWriter.Check : OutputFile.Check;
            check(path, paths);
            if (!outputs.Add(Path.GetFullPath(path)))
            {
                throw new ArgumentException($"{option.Name} {path} names the same file as another output.");
            }
        }
    }
}
