namespace SteinPi.Benchmarks;

/// <summary>A named measurement beside its baseline. Every class that implements this is a command.</summary>
internal interface IComparison
{
    string Name { get; }

    /// <summary>One line for the usage text, with the options.</summary>
    string Summary { get; }

    /// <summary>Prints a Markdown table and returns the exit code.</summary>
    int Run(Arguments arguments);
}
