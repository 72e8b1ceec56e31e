namespace SteinPi.Cli;

/// <summary>
/// Compiling the library takes longer than running it on a few thousand draws. A spare core does that on a toy problem while the
/// main thread parses the arguments and reads the files.
/// </summary>
internal static class Rehearsal
{
    private const int Count = 256;
    private const int Dimension = 3;

    public static void StartFor(string[] arguments)
    {
        if (arguments is [("weights" or "sample" or "summary" or "thin" or "ksd") and var command, _, ..]
            && Environment.ProcessorCount > 1 && !Objects(arguments))
        {
            new Thread(() => Run(command, arguments)) { IsBackground = true, Name = "SteinPi rehearsal" }.Start();
        }
    }

    /// <summary>Whether the user allows only one thread, or has chosen a BLAS, which is not known here yet.</summary>
    private static bool Objects(string[] arguments)
    {
        string line = $"{string.Join(' ', arguments).Replace('=', ' ')} ";
        return line.Contains(" --threads 1 ", StringComparison.Ordinal) || line.Contains(" --blas ", StringComparison.Ordinal);
    }

    private static void Run(string command, string[] arguments)
    {
        double[] points = new double[Count * Dimension], scores = new double[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            scores[i] = -(points[i] = Math.Sin(i * i) + Math.Sin(i * i * Math.E) + Math.Sin(i * i * Math.PI / Math.E));
        }

        var draws = new Draws(points, scores, Dimension);
        bool Mentions(string word) => arguments.Any(argument => argument.EndsWith(word, StringComparison.Ordinal));
        ThinningMethod method = Mentions("representative") ? ThinningMethod.Representative : ThinningMethod.Greedy;
        try
        {
            _ = command switch
            {
                "summary" => Stein.Summarize(draws, new() { Threads = 1 })[0].Ess,
                "thin" => Stein.Thin(draws, 2, new() { Threads = 1, Method = method }).Ksd,
                "ksd" => Stein.Discrepancy(draws, new() { Threads = 1 }),
                _ when Mentions("calibrated") => Stein.Calibrate(draws, new() { Threads = 1 }).Ksd,
                _ => Stein.Weigh(draws, new() { Threads = 1 }).Ksd,
            };
        }
        catch (ArgumentException)
        {
            // STEINPI_BLAS names a missing library. The real call will say so.
        }
    }
}
