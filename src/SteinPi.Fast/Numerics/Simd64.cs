using static System.BitConverter;

namespace SteinPi.Numerics;

/// <summary>One number, so that a formula written for vectors serves for it too.</summary>
internal readonly unsafe struct Simd64(double value) : ISimd<Simd64, double>
{
    public readonly double Value = value;

    public static int Count => 1;

    public static Simd64 Indices => default;

    public static bool EstimatesInverseSqrt => false;

    private ulong Bits => DoubleToUInt64Bits(Value);

    public static implicit operator Simd64(double value) => new(value);

    public static Simd64 operator +(Simd64 a, Simd64 b) => new(a.Value + b.Value);

    public static Simd64 operator -(Simd64 a, Simd64 b) => new(a.Value - b.Value);

    public static Simd64 operator *(Simd64 a, Simd64 b) => new(a.Value * b.Value);

    public static Simd64 operator /(Simd64 a, Simd64 b) => new(a.Value / b.Value);

    public static Simd64 operator -(Simd64 a) => new(-a.Value);

    public static Simd64 operator &(Simd64 a, Simd64 b) => From(a.Bits & b.Bits);

    public static Simd64 operator |(Simd64 a, Simd64 b) => From(a.Bits | b.Bits);

    public static Simd64 operator ^(Simd64 a, Simd64 b) => From(a.Bits ^ b.Bits);

    public static Simd64 operator <<(Simd64 a, int count) => From(a.Bits << count);

    public static Simd64 operator >>>(Simd64 a, int count) => From(a.Bits >> count);

    public static Simd64 Broadcast(double value) => new(value);

    public static Simd64 Load(double* source) => new(*source);

    public static void Store(Simd64 value, double* destination) => *destination = value.Value;

    public static Simd64 MultiplyAdd(Simd64 a, Simd64 b, Simd64 c) => new(double.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    public static Simd64 NegatedMultiplyAdd(Simd64 a, Simd64 b, Simd64 c) => MultiplyAdd(-a, b, c);

    public static Simd64 Min(Simd64 a, Simd64 b) => new(double.MinNative(a.Value, b.Value));

    public static Simd64 Max(Simd64 a, Simd64 b) => new(double.MaxNative(a.Value, b.Value));

    public static Simd64 Abs(Simd64 a) => new(Math.Abs(a.Value));

    public static Simd64 Sqrt(Simd64 a) => new(Math.Sqrt(a.Value));

    public static Simd64 InverseSqrtEstimate(Simd64 a) => new(1 / Math.Sqrt(a.Value));

    public static Simd64 AddBits(Simd64 a, Simd64 b) => From(a.Bits + b.Bits);

    public static Simd64 LessThan(Simd64 a, Simd64 b) => From(a.Value < b.Value ? ulong.MaxValue : 0);

    public static Simd64 Select(Simd64 mask, Simd64 then, Simd64 otherwise) =>
        From((mask.Bits & then.Bits) | (~mask.Bits & otherwise.Bits));

    public static Simd64 IfLess(Simd64 a, Simd64 b, Simd64 then, Simd64 otherwise) => a.Value < b.Value ? then : otherwise;

    public static Simd64 IfEqual(Simd64 a, Simd64 b, Simd64 then, Simd64 otherwise) => a.Value == b.Value ? then : otherwise;

    public static ulong LessOrEqualMask(Simd64 a, Simd64 b) => a.Value <= b.Value ? 1UL : 0;

    public static Simd64 Shuffle(Simd64 a, Simd64 order) => a;

    public static Simd64 Order(Simd64 indices) => indices;

    public static double Sum(Simd64 a) => a.Value;

    private static Simd64 From(ulong bits) => new(UInt64BitsToDouble(bits));
}
