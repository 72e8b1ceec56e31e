using System.Runtime.CompilerServices;

// F# converts no operand implicitly, and an argument by one step only, so it needs the mixes that C# reaches by conversion spelt out.
// The low priority keeps C# on the operators that it documents.
#pragma warning disable CS1591

namespace SteinPi.AutoDiff;

public readonly partial struct Real
{
    public static implicit operator Real(int value) => new(value, 0);

    [OverloadResolutionPriority(-1)]
    public static Real operator +(Real a, double b) => a + (Real)b;

    [OverloadResolutionPriority(-1)]
    public static Real operator +(double a, Real b) => (Real)a + b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator +(Real a, double[] b) => a + (RealVector)b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator +(double[] a, Real b) => (RealVector)a + b;

    [OverloadResolutionPriority(-1)]
    public static Real operator -(Real a, double b) => a - (Real)b;

    [OverloadResolutionPriority(-1)]
    public static Real operator -(double a, Real b) => (Real)a - b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator -(Real a, double[] b) => a - (RealVector)b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator -(double[] a, Real b) => (RealVector)a - b;

    [OverloadResolutionPriority(-1)]
    public static Real operator *(Real a, double b) => a * (Real)b;

    [OverloadResolutionPriority(-1)]
    public static Real operator *(double a, Real b) => (Real)a * b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator *(Real a, double[] b) => a * (RealVector)b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator *(double[] a, Real b) => (RealVector)a * b;

    [OverloadResolutionPriority(-1)]
    public static Real operator /(Real a, double b) => a / (Real)b;

    [OverloadResolutionPriority(-1)]
    public static Real operator /(double a, Real b) => (Real)a / b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator /(Real a, double[] b) => a / (RealVector)b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator /(double[] a, Real b) => (RealVector)a / b;
}

public readonly partial struct RealVector
{
    [OverloadResolutionPriority(-1)]
    public static RealVector operator +(RealVector a, double[] b) => a + (RealVector)b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator +(double[] a, RealVector b) => (RealVector)a + b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator -(RealVector a, double[] b) => a - (RealVector)b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator -(double[] a, RealVector b) => (RealVector)a - b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator *(RealVector a, double[] b) => a * (RealVector)b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator *(double[] a, RealVector b) => (RealVector)a * b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator /(RealVector a, double[] b) => a / (RealVector)b;

    [OverloadResolutionPriority(-1)]
    public static RealVector operator /(double[] a, RealVector b) => (RealVector)a / b;
}

public readonly partial struct Reals
{
    public static implicit operator Reals(int value) => new(value, 0);
}
