using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>A run of values in an <see cref="Arena"/>: a bounds-checked span that fields and other threads may hold.</summary>
internal readonly unsafe struct Block<T>(T* pointer, int length)
    where T : unmanaged
{
    public T* Pointer => pointer;

    public int Length => length;

    public bool IsEmpty => length == 0;

    public Span<T> Span => new(pointer, length);

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)index >= (uint)length)
            {
                ThrowOutOfRange();
            }

            return ref pointer[index];
        }
    }

    /// <summary>Wraps an array on the pinned heap, which the caller keeps alive.</summary>
    public static Block<T> OfPinned(T[] array) => new((T*)Unsafe.AsPointer(ref array[0]), array.Length);

    public static implicit operator Span<T>(Block<T> block) => block.Span;

    public static implicit operator ReadOnlySpan<T>(Block<T> block) => block.Span;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block<T> Slice(int start, int count)
    {
        if ((ulong)(uint)start + (uint)count > (uint)length)
        {
            ThrowOutOfRange();
        }

        return new(pointer + start, count);
    }

    /// <summary>One row of a row-major matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Row(int row, int width) => Slice(row * width, width).Span;

    [DoesNotReturn]
    private static void ThrowOutOfRange() => throw new InvalidOperationException("Internal error: an index lies outside its block.");
}
