using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Output;

namespace SteinPi.Cli;

/// <summary>One run of a command: its flags, its warnings, and the clock of its three phases.</summary>
internal sealed class Job
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<string> _warnings = [];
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

    public IReadOnlyList<string> Warnings => _warnings;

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

    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Where(warning => !_warnings.Contains(warning)))
        {
            _warnings.Add(warning);
            Terminal.Say($"warning: {warning}");
        }
    }

    /// <summary>Prints the result: a command's own JSON keys with those that all share, or else its text.</summary>
    public void Print(Action<Utf8JsonWriter> keys, Action<TextWriter> text)
    {
        if (!WantsJson)
        {
            text(Terminal.Output);
            return;
        }

        double computeSeconds = _clock.Elapsed.TotalSeconds - _readSeconds - _writeSeconds;
        Terminal.Output.WriteLine(Json.Object(json =>
        {
            Write(() => keys(json));
            json.Strings("warnings", _warnings);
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
