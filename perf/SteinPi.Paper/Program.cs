using System.CommandLine;
using SteinPi.Paper;

var root = new RootCommand("Reproduces the paper Stein Π-Importance Sampling, and measures the accuracy of posterior estimates.")
{
    new ReproduceCommand(),
    new AccuracyCommand(),
    new CheckCommand(),
    new HierarchicalCommand(),
};

ParseResult parsed = root.Parse(args);
try
{
    int code = parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    return parsed.Errors.Count > 0 ? 2 : code;
}
catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 2;
}
