using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SteinPi.IO.Internals;

/// <summary>
/// Converts plain decimal text to the nearest double with one wide multiplication, after Eisel and Lemire. It declines whatever it
/// cannot round with certainty, a few numbers in a thousand, and leaves those to the runtime's parser.
/// </summary>
internal readonly struct FastNumber(byte decimalMark)
{
    private const int MostDigits = 19;
    private const int LeastPower = -330;
    private const int GreatestPower = 308;

    private static readonly ulong[] s_powersOfTen = TabulatePowersOfTen();

    // Code that is optimised before its first run would check at each use of a static that it is initialised.
    private readonly ulong[] _powersOfTen = s_powersOfTen;

    private static ReadOnlySpan<uint> Scales => [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];

    /// <summary>Parses the number that starts at a position, and returns the position after it, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Parse(ReadOnlySpan<byte> text, int start, out double value)
    {
        value = 0;
        if ((uint)start >= (uint)text.Length)
        {
            return -1;
        }

        // Signs are as good as random, so they must not cost a branch.
        int negative = text[start] == '-' ? 1 : 0;
        int first = start + negative, power = 0;
        ulong digits = 0;
        int end = AppendDigits(text, first, ref digits);
        int count = end - first;
        if ((uint)end < (uint)text.Length && text[end] == decimalMark)
        {
            int fraction = end + 1;
            end = AppendWords(text, fraction, ref digits);
            power = fraction - end;
            count -= power;
        }

        if ((uint)(count - 1) >= MostDigits && (count == 0 || count - LeadingZeros(text, first, end) > MostDigits))
        {
            return -1;
        }

        if ((uint)end < (uint)text.Length && (text[end] | 0x20) == 'e' && (end = AddExponent(text, end + 1, ref power)) < 0)
        {
            return -1;
        }

        long bits = digits == 0 ? 0 : Round(digits, power);
        value = BitConverter.Int64BitsToDouble(bits | ((long)negative << 63));
        return bits < 0 ? -1 : end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AppendDigits(ReadOnlySpan<byte> text, int position, ref ulong digits)
    {
        for (; (uint)position < (uint)text.Length && (uint)(text[position] - '0') is <= 9 and uint digit; position++)
        {
            digits = digits * 10 + digit;
        }

        return position;
    }

    /// <summary>Takes digits eight bytes at a time, so that no branch depends on their exact number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AppendWords(ReadOnlySpan<byte> text, int position, ref ulong digits)
    {
        for (; position <= text.Length - 8; position += 8)
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(text.Slice(position, 8)) ^ 0x3030303030303030;
            ulong others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
            if (others != 0)
            {
                int count = (BitOperations.TrailingZeroCount(others) >> 3) & 7;
                digits = digits * Scales[count] + ValueOf(word << 8 << (56 - 8 * count));
                return position + count;
            }

            digits = digits * 100_000_000 + ValueOf(word);
        }

        return AppendDigits(text, position, ref digits);
    }

    /// <summary>Eight digits, the first in the lowest byte, combined in pairs, then in fours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ValueOf(ulong word)
    {
        word = ((word * (1 + (10 << 8))) >> 8) & 0x00FF00FF00FF00FF;
        word = ((word * (1 + (100 << 16))) >> 16) & 0x0000FFFF0000FFFF;
        return (word * (1 + (10_000UL << 32))) >> 32;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddExponent(ReadOnlySpan<byte> text, int position, ref int power)
    {
        // '+' and '-' lie on either side of ',' in ASCII.
        bool isSigned = (uint)position < (uint)text.Length && ((text[position] - '+') & ~2) == 0;
        int sign = isSigned ? ',' - text[position++] : 1;
        ulong exponent = 0;
        int end = AppendDigits(text, position, ref exponent);
        power += sign * (int)exponent;
        return end - position is >= 1 and <= 4 ? end : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LeadingZeros(ReadOnlySpan<byte> text, int first, int end)
    {
        int zeros = 0;
        for (int i = first; i < end && text[i] <= '0'; i++)
        {
            zeros += text[i] == '0' ? 1 : 0;
        }

        return zeros;
    }

    /// <summary>The bits of the double nearest to digits × 10^power, or −1 if that is in doubt, subnormal or huge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Round(ulong digits, int power)
    {
        if ((uint)(power - LeastPower) >= (uint)_powersOfTen.Length)
        {
            return -1;
        }

        // The table and the product are both rounded down, so the true value lies less than 3 units above the product.
        int shift = BitOperations.LeadingZeroCount(digits);
        ulong product = MultiplyHigh(digits << shift, _powersOfTen[power - LeastPower]);
        int spareBits = 10 + (int)(product >> 63);
        ulong half = 1UL << (spareBits - 1), mantissa = ((product >> (spareBits - 1)) + 1) >> 1;
        bool isNearTie = half - (product & (2 * half - 1)) <= 2;

        // 217706 / 2^16 is log2(10). The mantissa's leading bit, and any carry from rounding, add themselves to the exponent.
        int exponent = ((power * 217706) >> 16) + spareBits - shift + 1075;
        return isNearTie || (uint)exponent > 2044 ? -1 : ((long)exponent << 52) + (long)mantissa;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MultiplyHigh(ulong left, ulong right) =>
        Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(left, right) : Math.BigMul(left, right, out _);

    /// <summary>The leading 64 bits of each power of ten, rounded down. Working in 124 bits keeps the errors far below the last.</summary>
    private static ulong[] TabulatePowersOfTen()
    {
        ulong[] table = new ulong[GreatestPower - LeastPower + 1];
        UInt128 up = UInt128.One << 123, down = up;
        for (int power = 0; power <= GreatestPower; power++, up = Normalize(up * 10))
        {
            table[power - LeastPower] = (ulong)(up >> 60);
        }

        for (int power = 0; power >= LeastPower; power--, down = Normalize((down << 4) / 10))
        {
            table[power - LeastPower] = (ulong)(down >> 60);
        }

        return table;

        static UInt128 Normalize(UInt128 value) => value >> (4 - BitOperations.LeadingZeroCount((ulong)(value >> 64)));
    }
}
