using System.Diagnostics;
using System.Text;

namespace SteinPi.Cli;

/// <summary>The two output streams. Progress is a bar on a terminal; in a log it is a plain line now and then.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, bool interactive) : IProgress<SteinProgress>
{
    private const int BarWidth = 30;

    private readonly Stopwatch _silence = Stopwatch.StartNew();
    private int _barLength;

    /// <summary>For results.</summary>
    public TextWriter Output
    {
        get
        {
            EraseBar();
            return output;
        }
    }

    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = utf8;
        }

        var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
        return new(new StreamWriter(Console.OpenStandardOutput(), utf8), errors, !Console.IsErrorRedirected);
    }

    /// <summary>Text from a user's file, without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter));

    /// <summary>Writes a line to standard error.</summary>
    public void Say(string line)
    {
        EraseBar();
        errors.WriteLine(Printable(line));
    }

    public void Report(SteinProgress value)
    {
        if (interactive && _silence.Elapsed.TotalSeconds > 0.3)
        {
            string bar = $"{value.Stage,-14} [{new string('#', (int)(value.Fraction * BarWidth)),-BarWidth}] {value.Fraction * 100,3:F0}%";
            errors.Write($"\r{bar.PadRight(_barLength)}");
            _barLength = bar.Length;
        }
        else if (!interactive && _silence.Elapsed.TotalSeconds > 10)
        {
            errors.WriteLine($"{value.Stage}: {value.Fraction * 100:F0}%");
            _silence.Restart();
        }
    }

    private void EraseBar()
    {
        if (_barLength > 0)
        {
            errors.Write($"\r{new string(' ', _barLength)}\r");
            _barLength = 0;
        }
    }
}
