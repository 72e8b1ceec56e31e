using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Output;
using SteinPi.Warnings;

namespace SteinPi.Cli;

/// <summary>One run of a command: its flags, its warnings, and the clock of its three phases.</summary>
internal sealed class Job
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<(string Code, string Text, WarningSeverity Severity)> _warnings = [];
    private double _readSeconds;
    private double _writeSeconds;

    public Job(ParseResult parsed, Terminal terminal)
    {
        (Flags, Terminal) = (new(parsed), terminal);
        Threads = Flags.Count(CommonFlags.Threads) ?? Environment.ProcessorCount;
        Blas = Stein.DescribeBlas(Flags.Text(CommonFlags.Blas));
    }

    public FlagValues Flags { get; }

    public Terminal Terminal { get; }

    public int Threads { get; }

    public BlasInfo Blas { get; }

    public bool WantsJson => Flags.IsSet(CommonFlags.Json);

    public IReadOnlyList<string> Warnings => [.. _warnings.Select(warning => warning.Text)];

    /// <summary>Counts some work as reading. All that is neither reading nor writing is computing.</summary>
    public T Read<T>(Func<T> read)
    {
        double start = _clock.Elapsed.TotalSeconds;
        T result = read();
        _readSeconds += _clock.Elapsed.TotalSeconds - start;
        return result;
    }

    public void Write(Action write)
    {
        double start = _clock.Elapsed.TotalSeconds;
        write();
        _writeSeconds += _clock.Elapsed.TotalSeconds - start;
    }

    /// <summary>Says each warning once, in the wording that names the tool's flags. Notes wait until the result is printed.</summary>
    public void Warn(params IEnumerable<SteinWarning> warnings)
    {
        foreach (SteinWarning warning in warnings)
        {
            string text = warning.ToolText ?? warning.ToString();
            if (_warnings.Contains((warning.Code, text, warning.Severity)))
            {
                continue;
            }

            _warnings.Add((warning.Code, text, warning.Severity));
            if (warning.Severity != WarningSeverity.Note)
            {
                Terminal.Say($"warning: {text}");
            }
        }
    }

    public bool HasWarned(Concern concern) => _warnings.Exists(warning => warning.Code == concern.Code);

    /// <summary>Prints the result: a command's own JSON keys with those that all share, or else its text.</summary>
    public void Print(Action<Utf8JsonWriter> keys, Action<TextWriter> text)
    {
        if (WantsJson)
        {
            PrintJson(keys);
        }
        else
        {
            text(Terminal.Output);
        }

        Terminal.Output.Flush();
        foreach (var note in _warnings.Where(warning => warning.Severity == WarningSeverity.Note))
        {
            Terminal.Say($"note: {note.Text}");
        }
    }

    private void PrintJson(Action<Utf8JsonWriter> keys)
    {

        double computeSeconds = _clock.Elapsed.TotalSeconds - _readSeconds - _writeSeconds;
        Terminal.Output.WriteLine(Json.Object(json =>
        {
            Write(() => keys(json));
            json.Strings("warnings", Warnings);
            json.Strings("warning_codes", _warnings.Select(warning => warning.Code));
            json.Strings("warning_severities", _warnings.Select(warning => Text.Of(warning.Severity)));
            json.WriteBoolean("reliable", _warnings.TrueForAll(warning => warning.Severity != WarningSeverity.Unreliable));
            json.WriteStartObject("seconds");
            json.WriteNumber("read", _readSeconds);
            json.WriteNumber("compute", computeSeconds);
            json.WriteNumber("write", _writeSeconds);
            json.WriteEndObject();
            json.WriteString("simd", Stein.InstructionSet);
            json.WriteString("blas", Blas.Name);
        }));
    }
}
