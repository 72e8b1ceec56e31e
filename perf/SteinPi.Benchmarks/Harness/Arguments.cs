using System.Globalization;

namespace SteinPi.Benchmarks;

/// <summary>A comparison's <c>--name value</c> options and <c>--name</c> switches.</summary>
internal sealed class Arguments(string[] words)
{
    public bool Has(string name) => words.Contains($"--{name}");

    public string? Text(string name) => Array.IndexOf(words, $"--{name}") is var index and >= 0
        ? words.ElementAtOrDefault(index + 1) ?? throw new ArgumentException($"--{name} needs a value.")
        : null;

    /// <summary>A whole number, which may be written as <c>1e6</c>.</summary>
    public int Count(string name, int fallback) => checked((int)Number(name, fallback));

    public double Number(string name, double fallback) =>
        Text(name) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : fallback;
}
