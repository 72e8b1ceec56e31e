using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>A binary number's layout.</summary>
/// <param name="Kind">NumPy's letter: f for floating point, i for signed, u for unsigned and b for Boolean.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="IsBigEndian">Its byte order.</param>
internal sealed record NumberType(char Kind, int Size, bool IsBigEndian)
{
    public bool IsSupported => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(ReadOnlySpan<byte> bytes) =>
        Kind == 'f' && Size == 8 && !IsBigEndian ? BinaryPrimitives.ReadDoubleLittleEndian(bytes) : ReadOther(bytes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ReadOther(ReadOnlySpan<byte> bytes)
    {
        ulong bits = 0;
        for (int i = 0; i < Size; i++)
        {
            bits = (bits << 8) | bytes[IsBigEndian ? i : Size - 1 - i];
        }

        int unused = 64 - (8 * Size);
        return (Kind, Size) switch
        {
            ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('i', _) => (long)(bits << unused) >> unused,
            _ => bits,
        };
    }
}
