using System.CommandLine;

namespace SteinPi.Cli.Flags;

/// <summary>What to estimate, and whether to check the result.</summary>
internal static class EstimateFlags
{
    public static readonly Option Quantiles = Flag.Values(
        "--quantiles", "P", "The probabilities of the quantiles, from 0 to 1. By default 0.05 0.5 0.95.");
    public static readonly Option NoCheck = Flag.Switch(
        "--no-check", "Do not test the scores against the draws, or the result against calibrated estimates.");

    public static readonly Option Only = Flag.Values(
        "--only", "NAME", "Print only these values or arrays, derived ones too. Every score is still used.");

    /// <summary>The positions of the values that are to be shown.</summary>
    public static int[] Rows(FlagValues flags, IReadOnlyList<string> names) =>
        flags.IsSet(Only) ? Find(names, flags.Texts(Only), Only) : [.. Enumerable.Range(0, names.Count)];

    /// <summary>The positions of some values and of the elements of some arrays.</summary>
    public static int[] Find(IReadOnlyList<string> names, IEnumerable<string> wanted, Option option)
    {
        try
        {
            var lookup = new NameLookup(names);
            return [.. wanted.SelectMany(name => lookup.Elements(name).ToArray()).Distinct()];
        }
        catch (KeyNotFoundException error)
        {
            throw new ArgumentException($"{option.Name}: {error.Message}", error);
        }
    }

    public static IReadOnlyList<double> Probabilities(FlagValues flags) => !flags.IsSet(Quantiles)
        ? new SummaryOptions().Probabilities
        : [.. flags.Texts(Quantiles).Select(text => FlagValues.TryNumber(text, out double number) && number is >= 0 and <= 1
            ? number
            : throw new ArgumentException($"{Quantiles.Name} needs probabilities from 0 to 1, such as 0.025 0.975, not '{text}'."))];

    /// <summary>A copy of a command's options with the check on or off, and with the names that its warnings should use.</summary>
    public static TOptions Apply<TOptions>(FlagValues flags, IReadOnlyList<string> names, TOptions options)
        where TOptions : SteinOptions => options with { Names = names, CheckResult = !flags.IsSet(NoCheck) };
}
