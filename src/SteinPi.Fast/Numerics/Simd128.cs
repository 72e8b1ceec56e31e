using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Numerics;

/// <summary>128-bit vectors: SSE and Arm's Advanced SIMD.</summary>
internal readonly unsafe struct Simd128<T>(Vector128<T> value) : ISimd<Simd128<T>, T>
    where T : unmanaged
{
    private readonly Vector128<T> _value = value;

    public static int Count => Vector128<T>.Count;

    public static Simd128<T> Indices => From(Vector128<T>.Indices);

    public static bool EstimatesInverseSqrt => false;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Simd128<T>(T value) => From(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator +(Simd128<T> a, Simd128<T> b) => From(a._value + b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator -(Simd128<T> a, Simd128<T> b) => From(a._value - b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator *(Simd128<T> a, Simd128<T> b) => From(a._value * b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator /(Simd128<T> a, Simd128<T> b) => From(a._value / b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator -(Simd128<T> a) => From(-a._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator &(Simd128<T> a, Simd128<T> b) => From(a._value & b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator |(Simd128<T> a, Simd128<T> b) => From(a._value | b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator ^(Simd128<T> a, Simd128<T> b) => From(a._value ^ b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator <<(Simd128<T> a, int count) =>
        typeof(T) == typeof(double) ? From(a._value.AsInt64() << count) : From(a._value.AsInt32() << count);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> operator >>>(Simd128<T> a, int count) =>
        typeof(T) == typeof(double) ? From(a._value.AsInt64() >>> count) : From(a._value.AsInt32() >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Broadcast(T value) => From(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Load(T* source) => From(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Simd128<T> value, T* destination) => value._value.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> MultiplyAdd(Simd128<T> a, Simd128<T> b, Simd128<T> c) => typeof(T) == typeof(double)
        ? From(Vector128.MultiplyAddEstimate(a._value.AsDouble(), b._value.AsDouble(), c._value.AsDouble()))
        : From(Vector128.MultiplyAddEstimate(a._value.AsSingle(), b._value.AsSingle(), c._value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> NegatedMultiplyAdd(Simd128<T> a, Simd128<T> b, Simd128<T> c) => !Fma.IsSupported ? MultiplyAdd(-a, b, c)
        : typeof(T) == typeof(double) ? From(Fma.MultiplyAddNegated(a._value.AsDouble(), b._value.AsDouble(), c._value.AsDouble()))
        : From(Fma.MultiplyAddNegated(a._value.AsSingle(), b._value.AsSingle(), c._value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Min(Simd128<T> a, Simd128<T> b) => From(Vector128.MinNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Max(Simd128<T> a, Simd128<T> b) => From(Vector128.MaxNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Abs(Simd128<T> a) => From(Vector128.Abs(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Sqrt(Simd128<T> a) => From(Vector128.Sqrt(a._value));

    public static Simd128<T> InverseSqrtEstimate(Simd128<T> a) => From(Vector128<T>.One / Vector128.Sqrt(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> AddBits(Simd128<T> a, Simd128<T> b) => typeof(T) == typeof(double)
        ? From(a._value.AsInt64() + b._value.AsInt64())
        : From(a._value.AsInt32() + b._value.AsInt32());

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> LessThan(Simd128<T> a, Simd128<T> b) => From(Vector128.LessThan(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Select(Simd128<T> mask, Simd128<T> then, Simd128<T> otherwise) =>
        From(Vector128.ConditionalSelect(mask._value, then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> IfLess(Simd128<T> a, Simd128<T> b, Simd128<T> then, Simd128<T> otherwise) =>
        From(Vector128.ConditionalSelect(Vector128.LessThan(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> IfEqual(Simd128<T> a, Simd128<T> b, Simd128<T> then, Simd128<T> otherwise) =>
        From(Vector128.ConditionalSelect(Vector128.Equals(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static ulong LessOrEqualMask(Simd128<T> a, Simd128<T> b) =>
        Vector128.LessThanOrEqual(a._value, b._value).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Shuffle(Simd128<T> a, Simd128<T> order) =>
        From(Vector128.ShuffleNative(a._value.AsInt32(), order._value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Simd128<T> Order(Simd128<T> indices) => typeof(T) == typeof(double)
        ? From((Vector128.ConvertToInt64Native(indices._value.AsDouble()) * Simd.BothHalves) + Vector128.Create(Simd.UpperHalf))
        : From(Vector128.ConvertToInt32Native(indices._value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static T Sum(Simd128<T> a) => Vector128.Sum(a._value);

    // A cast, unlike a constructor, leaves the compiler no temporary to track.
    [MethodImpl(AggressiveInlining)]
    private static Simd128<T> From<TAny>(Vector128<TAny> bits) => Unsafe.BitCast<Vector128<TAny>, Simd128<T>>(bits);
}
