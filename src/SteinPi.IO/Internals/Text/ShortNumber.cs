using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SteinPi.IO.Internals;

/// <summary>
/// Converts a number such as Stan prints, of at most 15 bytes and with no exponent, in one vector and without a branch on its shape.
/// Its digits and its power of ten are both exact doubles, so their quotient is correctly rounded.
/// </summary>
internal static class ShortNumber
{
    /// <summary>The bytes that must be readable from a number's start.</summary>
    public const int Window = 16;

    public static bool IsSupported => Sse41.IsSupported;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads the first bytes of a window, and says whether they are just such a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(Vector128<byte> text, int length, Vector128<byte> decimalMark, out double value)
    {
        Vector128<byte> digits = text - Vector128.Create((byte)'0');
        Vector128<byte> isDigit = Vector128.Equals(Vector128.Min(digits, Vector128.Create((byte)9)), digits);
        uint cell = (1u << length) - 1, digitBits = isDigit.ExtractMostSignificantBits() & cell;
        uint negative = text.ToScalar() == '-' ? 1u : 0;
        uint markBits = Vector128.Equals(text, decimalMark).ExtractMostSignificantBits() & cell;
        uint firstMark = markBits & (0 - markBits);

        // Right-align the digits and close the gap at the mark, which is at −1 if there is none. Negative indices give zeros.
        int mark = 31 - BitOperations.LeadingZeroCount(firstMark);
        Vector128<sbyte> from = Vector128<sbyte>.Indices + Vector128.Create((sbyte)(length - Window));
        from += Vector128.LessThan(from, Vector128.Create((sbyte)(mark + 1)));
        Vector128<byte> aligned = Ssse3.Shuffle(digits & isDigit, from.AsByte());

        int fractionDigits = (length - 1 - mark) & ~(mark >> 31) & 15;
        double magnitude = ValueOf(aligned) / PowersOfTen[fractionDigits];
        value = BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(magnitude) | ((ulong)negative << 63));
        return (digitBits | firstMark | negative) == cell && digitBits != 0;
    }

    /// <summary>Sixteen digits, combined in pairs, fours and eights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ValueOf(Vector128<byte> digits)
    {
        Vector128<short> pairs = Ssse3.MultiplyAddAdjacent(digits, Vector128.Create((short)((1 << 8) + 10)).AsSByte());
        Vector128<int> fours = Sse2.MultiplyAddAdjacent(pairs, Vector128.Create((1 << 16) + 100).AsInt16());
        Vector128<short> packed = Sse41.PackUnsignedSaturate(fours, fours).AsInt16();
        ulong eights = Sse2.MultiplyAddAdjacent(packed, Vector128.Create((1 << 16) + 10_000).AsInt16()).AsUInt64().ToScalar();
        return (long)((uint)eights * 100_000_000UL + (eights >> 32));
    }
}
