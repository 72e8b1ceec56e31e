namespace SteinPi.IO.Internals;

/// <summary>How often two series move the same way from one row to the next. Monotone transforms leave its strength alone.</summary>
/// <param name="Balance">The steps in the same direction, less those in opposite directions.</param>
/// <param name="Steps">The steps at which both moved.</param>
internal readonly record struct Concordance(long Balance, long Steps)
{
    /// <summary>From 0, for unrelated series, to 1.</summary>
    public double Strength => Math.Abs(Balance) / (double)Math.Max(1, Steps);

    public double StandardError => 1 / Math.Sqrt(Steps);

    public bool IsSignificant => Strength > 3 * StandardError;

    public static Concordance operator +(Concordance first, Concordance second) =>
        new(first.Balance + second.Balance, first.Steps + second.Steps);

    public static Concordance Of(IEnumerable<(double First, double Second)> pairs)
    {
        long balance = 0, steps = 0;
        (double First, double Second) last = (double.NaN, double.NaN);
        foreach ((double first, double second) in pairs)
        {
            double product = (first - last.First) * (second - last.Second);
            (balance, steps) = product > 0 ? (balance + 1, steps + 1) : product < 0 ? (balance - 1, steps + 1) : (balance, steps);
            last = (first, second);
        }

        return new(balance, steps);
    }
}
