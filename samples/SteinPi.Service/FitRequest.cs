namespace SteinPi.Service;

/// <summary>A logistic regression to fit. Every size is bounded, so that no request can take much memory or time.</summary>
/// <param name="X">The predictors, a row for each observation.</param>
/// <param name="Y">The outcomes, each 0 or 1.</param>
/// <param name="Chains">The number of chains. With none of these three, the fit is a quick one, which chooses them for itself.</param>
/// <param name="Warmup">The steps of each in warm-up.</param>
/// <param name="Draws">The steps of each after it.</param>
/// <param name="Seed">The same request gets the same answer, unless the deadline cuts it short.</param>
/// <param name="DeadlineMilliseconds">When to answer with the best so far, counted from when the body has been read.</param>
internal sealed record FitRequest(
    double[][] X, int[] Y, int? Chains = null, int? Warmup = null, int? Draws = null, long Seed = 0, int DeadlineMilliseconds = 1000)
{
    private const double LargestPredictor = 1e6;

    public SampleOptions ToOptions() => (Chains ?? Warmup ?? Draws) is null
        ? SampleOptions.Quick with { Seed = Seed }
        : new() { Chains = Chains ?? 4, Warmup = Warmup ?? 500, Draws = Draws ?? 250, Seed = Seed };

    /// <exception cref="ArgumentException">The request is bad. The message says where.</exception>
    public void Check()
    {
        RequireRange(Chains, 1, 8, "chains");
        RequireRange(Warmup, 0, 5000, "warmup");
        RequireRange(Draws, 10, 5000, "draws");
        RequireRange(DeadlineMilliseconds, 1, 300_000, "deadlineMilliseconds");
        RequireRange(X.Length, 1, 10_000, "The number of rows of x");
        RequireRange(X[0]?.Length ?? 0, 1, 50, "The length of x[0]");
        if (Y.Length != X.Length)
        {
            throw new ArgumentException($"x has {X.Length} rows, but y has {Y.Length} values.");
        }

        for (int row = 0; row < X.Length; row++)
        {
            if (X[row]?.Length != X[0].Length || !Array.TrueForAll(X[row], value => Math.Abs(value) <= LargestPredictor))
            {
                throw new ArgumentException($"x[{row}] must hold {X[0].Length} numbers, none beyond ±{LargestPredictor:N0}.");
            }

            if (Y[row] is not (0 or 1))
            {
                throw new ArgumentException($"y[{row}] must be 0 or 1, not {Y[row]}.");
            }
        }
    }

    private static void RequireRange(int? value, int least, int most, string name)
    {
        if (value < least || value > most)
        {
            throw new ArgumentException($"{name} must be from {least} to {most}, not {value}.");
        }
    }
}
