namespace SteinPi.Cli.Report;

/// <summary>The extent of an axis.</summary>
internal readonly record struct Interval(double Low, double High)
{
    private const double Largest = 1e150;

    public double Length => High - Low;

    /// <summary>Covers both, with a margin. It is never empty, even for a constant or a column with no finite value.</summary>
    public static Interval Around(Interval? first, Interval? second = null)
    {
        Interval one = first ?? second ?? default, other = second ?? one;
        double low = Math.Clamp(Math.Min(one.Low, other.Low), -Largest, Largest);
        double high = Math.Clamp(Math.Max(one.High, other.High), -Largest, Largest);
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double margin = size < 1 / Largest ? 1 : high - low > 1e-11 * size ? 0.05 * (high - low) : 0.1 * size;
        return new Interval(low - margin, high + margin);
    }

    /// <summary>The largest round step that fits a given number of times.</summary>
    public double RoundStep(double times)
    {
        double step = Length / times, unit = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return unit * ((step / unit) switch { < 2 => 1, < 5 => 2, _ => 5 });
    }

    public bool Contains(double value) => value >= Low && value <= High;
}
