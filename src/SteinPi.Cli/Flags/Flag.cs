using System.CommandLine;

namespace SteinPi.Cli.Flags;

/// <summary>Declares options. Their values stay text until <see cref="FlagValues"/> checks them.</summary>
internal static class Flag
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Value(string name, string placeholder, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = placeholder, Description = description };

    public static Option<string[]> Values(string name, string placeholder, string description) =>
        new(name) { HelpName = $"{placeholder}...", Description = description, AllowMultipleArgumentsPerToken = true };
}
