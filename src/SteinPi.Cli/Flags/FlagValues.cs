using System.CommandLine;
using System.Globalization;
using SteinPi.Cli.Input;

namespace SteinPi.Cli.Flags;

/// <summary>Reads options' values. One that is absent, or that the command does not have, is null.</summary>
internal sealed class FlagValues(ParseResult parsed)
{
    public static bool TryNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    public bool IsSet(Option option) => parsed.GetResult(option) is { Implicit: false };

    public string? Text(Option option) => Texts(option).LastOrDefault();

    public string[] Texts(Symbol symbol) => [.. parsed.GetResult(symbol)?.Tokens.Select(token => token.Value) ?? []];

    /// <summary>Paths, with their wildcards expanded.</summary>
    public string[] Files(Symbol symbol) => [.. Texts(symbol).SelectMany(Wildcards.Expand)];

    /// <summary>The command's option of a name, if it has one.</summary>
    public Option? Named(string name) => parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == name);

    /// <summary>A whole number, which may be written as <c>1e6</c>.</summary>
    public int? Count(Option option, int least = 1) => (int?)Number(
        option,
        $"a whole number from {least} to {int.MaxValue}",
        number => number >= least && number <= int.MaxValue && double.IsInteger(number));

    public long? Integer(Option option) => Text(option) is not { } text ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out long integer) ? integer
        : throw Needs(option, "a whole number");

    public double? Positive(Option option) => Number(option, "a positive number", number => number > 0);

    public double? Fraction(Option option) => Number(option, "a number strictly between 0 and 1", number => number is > 0 and < 1);

    public TimeSpan? Duration(Option option) =>
        Number(option, "a number of seconds", seconds => seconds >= 0) is { } value ? TimeSpan.FromSeconds(Math.Min(value, 1e9)) : null;

    /// <summary>A size with its unit, such as <c>500MB</c> or <c>1.5GiB</c>, or plain bytes.</summary>
    public long? Bytes(Option option)
    {
        if (Text(option)?.ToUpperInvariant().TrimEnd('B') is not { } text)
        {
            return null;
        }

        double step = text.EndsWith('I') ? 1024 : 1000;
        text = text.TrimEnd('I');
        int power = text.Length == 0 ? 0 : "KMGT".IndexOf(text[^1], StringComparison.Ordinal) + 1;
        return TryNumber(power == 0 ? text : text[..^1], out double number)
            && number * Math.Pow(step, power) is >= 1e6 and < 1e18 and var bytes
            ? (long)bytes
            : throw Needs(option, "a size of at least 1MB, such as 500MB or 2GB");
    }

    /// <summary>One of the words in the option's placeholder, which separates them with bars.</summary>
    public string? Choice(Option option) => Text(option) is not { } word ? null
        : option.HelpName!.Split('|') is var words && words.Contains(word) ? word
        : throw Spelling.Unknown($"value of {option.Name}", word, words);

    /// <summary>Refuses options that would have no effect, rather than let a user believe that they had one.</summary>
    public void Refuse(string reason, params Option[] options)
    {
        if (options.FirstOrDefault(IsSet) is { } given)
        {
            throw new ArgumentException($"{given.Name} {reason}.");
        }
    }

    private double? Number(Option option, string kind, Func<double, bool> isValid) => Text(option) is not { } text ? null
        : TryNumber(text, out double number) && isValid(number) ? number
        : throw Needs(option, kind);

    private ArgumentException Needs(Option option, string kind) => new($"{option.Name} needs {kind}, not '{Text(option)}'.");
}
