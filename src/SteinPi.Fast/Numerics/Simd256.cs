using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Numerics;

/// <summary>256-bit vectors: AVX2.</summary>
internal readonly unsafe struct Simd256<T>(Vector256<T> value) : ISimd<Simd256<T>, T>
    where T : unmanaged
{
    private readonly Vector256<T> _value = value;

    public static int Count => Vector256<T>.Count;

    public static Simd256<T> Indices => From(Vector256<T>.Indices);

    public static bool EstimatesInverseSqrt => Avx.IsSupported;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Simd256<T>(T value) => From(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator +(Simd256<T> a, Simd256<T> b) => From(a._value + b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator -(Simd256<T> a, Simd256<T> b) => From(a._value - b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator *(Simd256<T> a, Simd256<T> b) => From(a._value * b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator /(Simd256<T> a, Simd256<T> b) => From(a._value / b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator -(Simd256<T> a) => From(-a._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator &(Simd256<T> a, Simd256<T> b) => From(a._value & b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator |(Simd256<T> a, Simd256<T> b) => From(a._value | b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator ^(Simd256<T> a, Simd256<T> b) => From(a._value ^ b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator <<(Simd256<T> a, int count) =>
        typeof(T) == typeof(double) ? From(a._value.AsInt64() << count) : From(a._value.AsInt32() << count);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> operator >>>(Simd256<T> a, int count) =>
        typeof(T) == typeof(double) ? From(a._value.AsInt64() >>> count) : From(a._value.AsInt32() >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Broadcast(T value) => From(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Load(T* source) => From(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Simd256<T> value, T* destination) => value._value.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> MultiplyAdd(Simd256<T> a, Simd256<T> b, Simd256<T> c) => typeof(T) == typeof(double)
        ? From(Vector256.MultiplyAddEstimate(a._value.AsDouble(), b._value.AsDouble(), c._value.AsDouble()))
        : From(Vector256.MultiplyAddEstimate(a._value.AsSingle(), b._value.AsSingle(), c._value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> NegatedMultiplyAdd(Simd256<T> a, Simd256<T> b, Simd256<T> c) => !Fma.IsSupported ? MultiplyAdd(-a, b, c)
        : typeof(T) == typeof(double) ? From(Fma.MultiplyAddNegated(a._value.AsDouble(), b._value.AsDouble(), c._value.AsDouble()))
        : From(Fma.MultiplyAddNegated(a._value.AsSingle(), b._value.AsSingle(), c._value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Min(Simd256<T> a, Simd256<T> b) => From(Vector256.MinNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Max(Simd256<T> a, Simd256<T> b) => From(Vector256.MaxNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Abs(Simd256<T> a) => From(Vector256.Abs(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Sqrt(Simd256<T> a) => From(Vector256.Sqrt(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> InverseSqrtEstimate(Simd256<T> a) => !Avx.IsSupported ? From(Vector256<T>.One / Vector256.Sqrt(a._value))
        : typeof(T) == typeof(float) ? From(Avx.ReciprocalSqrt(a._value.AsSingle()))
        : From(Avx.ConvertToVector256Double(Sse.ReciprocalSqrt(Avx.ConvertToVector128Single(a._value.AsDouble()))));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> AddBits(Simd256<T> a, Simd256<T> b) => typeof(T) == typeof(double)
        ? From(a._value.AsInt64() + b._value.AsInt64())
        : From(a._value.AsInt32() + b._value.AsInt32());

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> LessThan(Simd256<T> a, Simd256<T> b) => From(Vector256.LessThan(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Select(Simd256<T> mask, Simd256<T> then, Simd256<T> otherwise) =>
        From(Vector256.ConditionalSelect(mask._value, then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> IfLess(Simd256<T> a, Simd256<T> b, Simd256<T> then, Simd256<T> otherwise) =>
        From(Vector256.ConditionalSelect(Vector256.LessThan(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> IfEqual(Simd256<T> a, Simd256<T> b, Simd256<T> then, Simd256<T> otherwise) =>
        From(Vector256.ConditionalSelect(Vector256.Equals(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static ulong LessOrEqualMask(Simd256<T> a, Simd256<T> b) =>
        Vector256.LessThanOrEqual(a._value, b._value).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Shuffle(Simd256<T> a, Simd256<T> order) =>
        From(Vector256.ShuffleNative(a._value.AsInt32(), order._value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Simd256<T> Order(Simd256<T> indices) => typeof(T) == typeof(double)
        ? From((Vector256.ConvertToInt64Native(indices._value.AsDouble()) * Simd.BothHalves) + Vector256.Create(Simd.UpperHalf))
        : From(Vector256.ConvertToInt32Native(indices._value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static T Sum(Simd256<T> a) => Vector256.Sum(a._value);

    // A cast, unlike a constructor, leaves the compiler no temporary to track.
    [MethodImpl(AggressiveInlining)]
    private static Simd256<T> From<TAny>(Vector256<TAny> bits) => Unsafe.BitCast<Vector256<TAny>, Simd256<T>>(bits);
}
