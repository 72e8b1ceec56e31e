namespace SteinPi.AutoDiff;

/// <summary>The values that an argument may take.</summary>
/// <param name="Demand">Completes the words "must be".</param>
/// <param name="Admits">Whether a value is one of them.</param>
internal sealed record Domain(string Demand, Func<double, bool> Admits)
{
    public static Domain Number { get; } = new("a number", x => !double.IsNaN(x));

    public static Domain Finite { get; } = new("finite", double.IsFinite);

    public static Domain Positive { get; } = new("positive and finite", x => x is > 0 and < double.PositiveInfinity);

    public static Domain NonNegative { get; } = new("finite and not negative", x => x is >= 0 and < double.PositiveInfinity);

    public static Domain Probability { get; } = new("from 0 to 1", x => x is >= 0 and <= 1);

    public static Domain Binary { get; } = new("0 or 1", x => x is 0 or 1);

    public static Domain Count { get; } = new("a whole number that is not negative", x => x >= 0 && double.IsInteger(x));
}
