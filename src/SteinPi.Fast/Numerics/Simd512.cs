using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Numerics;

/// <summary>512-bit vectors: AVX-512.</summary>
internal readonly unsafe struct Simd512<T>(Vector512<T> value) : ISimd<Simd512<T>, T>
    where T : unmanaged
{
    private readonly Vector512<T> _value = value;

    public static int Count => Vector512<T>.Count;

    public static Simd512<T> Indices => From(Vector512<T>.Indices);

    public static bool EstimatesInverseSqrt => Avx512F.IsSupported;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Simd512<T>(T value) => From(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator +(Simd512<T> a, Simd512<T> b) => From(a._value + b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator -(Simd512<T> a, Simd512<T> b) => From(a._value - b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator *(Simd512<T> a, Simd512<T> b) => From(a._value * b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator /(Simd512<T> a, Simd512<T> b) => From(a._value / b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator -(Simd512<T> a) => From(-a._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator &(Simd512<T> a, Simd512<T> b) => From(a._value & b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator |(Simd512<T> a, Simd512<T> b) => From(a._value | b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator ^(Simd512<T> a, Simd512<T> b) => From(a._value ^ b._value);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator <<(Simd512<T> a, int count) =>
        typeof(T) == typeof(double) ? From(a._value.AsInt64() << count) : From(a._value.AsInt32() << count);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> operator >>>(Simd512<T> a, int count) =>
        typeof(T) == typeof(double) ? From(a._value.AsInt64() >>> count) : From(a._value.AsInt32() >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Broadcast(T value) => From(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Load(T* source) => From(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Simd512<T> value, T* destination) => value._value.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> MultiplyAdd(Simd512<T> a, Simd512<T> b, Simd512<T> c) => typeof(T) == typeof(double)
        ? From(Vector512.MultiplyAddEstimate(a._value.AsDouble(), b._value.AsDouble(), c._value.AsDouble()))
        : From(Vector512.MultiplyAddEstimate(a._value.AsSingle(), b._value.AsSingle(), c._value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> NegatedMultiplyAdd(Simd512<T> a, Simd512<T> b, Simd512<T> c) => !Avx512F.IsSupported ? MultiplyAdd(-a, b, c)
        : typeof(T) == typeof(double) ? From(Avx512F.FusedMultiplyAddNegated(a._value.AsDouble(), b._value.AsDouble(), c._value.AsDouble()))
        : From(Avx512F.FusedMultiplyAddNegated(a._value.AsSingle(), b._value.AsSingle(), c._value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Min(Simd512<T> a, Simd512<T> b) => From(Vector512.MinNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Max(Simd512<T> a, Simd512<T> b) => From(Vector512.MaxNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Abs(Simd512<T> a) => From(Vector512.Abs(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Sqrt(Simd512<T> a) => From(Vector512.Sqrt(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> InverseSqrtEstimate(Simd512<T> a) => !Avx512F.IsSupported ? From(Vector512<T>.One / Vector512.Sqrt(a._value))
        : typeof(T) == typeof(float) ? From(Avx512F.ReciprocalSqrt14(a._value.AsSingle()))
        : From(Avx512F.ReciprocalSqrt14(a._value.AsDouble()));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> AddBits(Simd512<T> a, Simd512<T> b) => typeof(T) == typeof(double)
        ? From(a._value.AsInt64() + b._value.AsInt64())
        : From(a._value.AsInt32() + b._value.AsInt32());

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> LessThan(Simd512<T> a, Simd512<T> b) => From(Vector512.LessThan(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Select(Simd512<T> mask, Simd512<T> then, Simd512<T> otherwise) =>
        From(Vector512.ConditionalSelect(mask._value, then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> IfLess(Simd512<T> a, Simd512<T> b, Simd512<T> then, Simd512<T> otherwise) =>
        From(Vector512.ConditionalSelect(Vector512.LessThan(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> IfEqual(Simd512<T> a, Simd512<T> b, Simd512<T> then, Simd512<T> otherwise) =>
        From(Vector512.ConditionalSelect(Vector512.Equals(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static ulong LessOrEqualMask(Simd512<T> a, Simd512<T> b) =>
        Vector512.LessThanOrEqual(a._value, b._value).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Shuffle(Simd512<T> a, Simd512<T> order) =>
        From(Vector512.ShuffleNative(a._value.AsInt32(), order._value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Simd512<T> Order(Simd512<T> indices) => typeof(T) == typeof(double)
        ? From((Vector512.ConvertToInt64Native(indices._value.AsDouble()) * Simd.BothHalves) + Vector512.Create(Simd.UpperHalf))
        : From(Vector512.ConvertToInt32Native(indices._value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static T Sum(Simd512<T> a) => Vector512.Sum(a._value);

    // A cast, unlike a constructor, leaves the compiler no temporary to track.
    [MethodImpl(AggressiveInlining)]
    private static Simd512<T> From<TAny>(Vector512<TAny> bits) => Unsafe.BitCast<Vector512<TAny>, Simd512<T>>(bits);
}
