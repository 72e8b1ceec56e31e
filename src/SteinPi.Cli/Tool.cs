using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using SteinPi.Cli.Commands;

namespace SteinPi.Cli;

/// <summary>The command line as a whole: finds the command, runs it, and turns failures into messages and exit codes.</summary>
internal static class Tool
{
    private const int Success = 0;
    private const int Failure = 1;
    private const int BadInput = 2;

    private static readonly string[] s_examples =
    [
        "steinpi sample garch11",
        "steinpi summary garch_diagnostic_*.csv --constrained garch_output_*.csv",
        "steinpi thin garch_diagnostic_*.csv -m 200 --method representative --out kept.csv --report kept.html",
        "steinpi weights draws.npy --scores scores.npy --json",
    ];

    // The library's names for its settings, in those of its refusals that no check of the flags can forestall.
    private static readonly (string Library, string Tool)[] s_settings =
    [
        ("but MemoryLimit is", "but --memory-limit is"),
        ("raise the limit, or use the method Thin,", "raise --memory-limit, or use --method thin,"),
        ("unless it is Representative or has a StopAt", "unless it has --stop-at"),
    ];

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            Dispatch(arguments.Length == 0 ? ["--help"] : arguments, terminal);
            return arguments.Length == 0 ? BadInput : Success;
        }
        catch (Exception error)
        {
            terminal.Say($"error: {Explain(error)}");
            return error is ArgumentException or InvalidDataException or IOException or UnauthorizedAccessException ? BadInput : Failure;
        }
        finally
        {
            terminal.Output.Flush();
        }
    }

    private static void Dispatch(string[] arguments, Terminal terminal)
    {
        var root = new Command(
            "steinpi", "Gets more out of MCMC draws by using their scores: accurate summaries with error bars, weights and thinning.")
        {
            new HelpOption(), new VersionOption(),
            new SampleCommand(), new UpdateCommand(), new SummaryCommand(), new LooCommand(), new ThinCommand(), new WeightsCommand(),
            new KsdCommand(), new ScoreCommand(), new InfoCommand(),
        };

        // A file's name may start with @.
        ParseResult parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as ToolCommand;
        if (parsed.Action is HelpAction || (command is null && parsed.Errors.Count == 0))
        {
            parsed.Invoke(new() { Output = terminal.Output, EnableDefaultExceptionHandler = false });
            if (parsed.Action is HelpAction)
            {
                terminal.Output.WriteLine($"Examples:\n  {string.Join("\n  ", command?.Examples ?? s_examples)}");
            }

            return;
        }

        if (command is null)
        {
            throw Spelling.Unknown("command", arguments[0], root.Subcommands.Select(known => known.Name));
        }

        RefuseBadUsage(parsed, command);
        command.Run(new Job(parsed, terminal));
    }

    private static void RefuseBadUsage(ParseResult parsed, ToolCommand command)
    {
        // A mistyped option would otherwise be taken for a file.
        string? mistyped = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token => token.Type == TokenType.Argument && token.Value is ['-', '-' or (>= 'a' and <= 'z'), ..])?.Value;
        if (mistyped is not null)
        {
            throw Spelling.Unknown($"option of {command.Name}", mistyped.Split('=')[0], command.Options.Select(option => option.Name));
        }

        if (parsed.Errors.Count > 0)
        {
            throw new ArgumentException($"{parsed.Errors[0].Message} See 'steinpi {command.Name} --help'.");
        }
    }

    public static string Explain(Exception error) => error switch
    {
        // The name of a library's parameter means nothing at the command line.
        ArgumentException { ParamName: var name } => s_settings.Aggregate(
            error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal),
            (text, setting) => text.Replace(setting.Library, setting.Tool, StringComparison.Ordinal)),
        OutOfMemoryException => $"Out of memory. {error.Message}",
        _ => error.Message,
    };
}
