using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Arrays that grow and are used again, so that a second trace of the same size allocates nothing.</summary>
internal static class Scratch
{
    /// <summary>Makes an array at least so long, and keeps what it holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Keep<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, Math.Max(length, 2 * array.Length));
        }
    }

    /// <summary>So many elements, with whatever they held.</summary>
    public static Span<T> Take<T>(ref T[] array, int length)
    {
        Keep(ref array, length);
        return array.AsSpan(0, length);
    }

    public static Span<T> Zeroed<T>(ref T[] array, int length)
    {
        Span<T> taken = Take(ref array, length);
        taken.Clear();
        return taken;
    }
}
