namespace SteinPi.AutoDiff;

/// <summary>One number.</summary>
internal readonly unsafe struct Lane(double value) : ILanes<Lane>
{
    public readonly double Value = value;

    public static implicit operator Lane(double value) => new(value);

    public static Lane operator +(Lane a, Lane b) => new(a.Value + b.Value);

    public static Lane operator -(Lane a, Lane b) => new(a.Value - b.Value);

    public static Lane operator *(Lane a, Lane b) => new(a.Value * b.Value);

    public static Lane operator /(Lane a, Lane b) => new(a.Value / b.Value);

    public static Lane operator -(Lane a) => new(-a.Value);

    public static Lane Abs(Lane a) => new(Math.Abs(a.Value));

    public static Lane Sqrt(Lane a) => new(Math.Sqrt(a.Value));

    public static Lane Exp(Lane a) => new(Math.Exp(a.Value));

    public static Lane Log(Lane a) => new(Math.Log(a.Value));

    public static Lane IfLess(Lane a, Lane b, Lane then, Lane otherwise) => a.Value < b.Value ? then : otherwise;

    public static Lane IfEqual(Lane a, Lane b, Lane then, Lane otherwise) => a.Value == b.Value ? then : otherwise;

    public static Lane Map(delegate*<double, double> function, Lane a) => new(function(a.Value));

    public static Lane Map(delegate*<double, double, double> function, Lane a, Lane b) => new(function(a.Value, b.Value));
}
