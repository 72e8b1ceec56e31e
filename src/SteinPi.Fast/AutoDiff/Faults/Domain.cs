using System.Numerics.Tensors;

namespace SteinPi.AutoDiff;

/// <summary>The values that an argument may take.</summary>
/// <param name="Demand">Completes the words "must be".</param>
/// <param name="Least">The least of them.</param>
/// <param name="Most">The greatest.</param>
/// <param name="IsWhole">Whether they are whole numbers.</param>
internal sealed record Domain(string Demand, double Least, double Most, bool IsWhole = false)
{
    public static Domain Number { get; } = new("a number", double.NegativeInfinity, double.PositiveInfinity);

    public static Domain Finite { get; } = new("finite", double.MinValue, double.MaxValue);

    public static Domain Positive { get; } = new("positive and finite", double.Epsilon, double.MaxValue);

    public static Domain NonNegative { get; } = new("finite and not negative", 0, double.MaxValue);

    public static Domain Probability { get; } = new("from 0 to 1", 0, 1);

    public static Domain Binary { get; } = new("0 or 1", 0, 1, IsWhole: true);

    public static Domain Count { get; } = new("a whole number that is not negative", 0, double.MaxValue, IsWhole: true);

    public bool Admits(double x) => x >= Least && x <= Most && (!IsWhole || double.IsInteger(x));

    public bool AdmitsAll(ReadOnlySpan<double> x) => x.IsEmpty
        || (TensorPrimitives.Min(x) >= Least && TensorPrimitives.Max(x) <= Most && (!IsWhole || TensorPrimitives.IsIntegerAll(x)));
}
