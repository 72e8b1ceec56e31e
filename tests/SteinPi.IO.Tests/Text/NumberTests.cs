using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics;
using System.Text;
using CsCheck;
using SteinPi.IO.Internals;

namespace SteinPi.Tests;

public class NumberTests
{
    private static readonly Dialect s_dialect = new((byte)',', (byte)'.');

    [Fact]
    public void Any_double_in_any_style_reads_as_the_runtime_reads_it() =>
        Gen.Select(Gen.Long, Gen.OneOf("R", "e18", "G17", "g6", "E15", "e25")).Holds(5000,
            pair => Check(BitConverter.Int64BitsToDouble(pair.Item1 & ~(1L << 52)).ToString(pair.Item2, CultureInfo.InvariantCulture)));

    [Fact]
    public void Random_digits_at_every_power_of_ten_read_as_the_runtime_reads_them()
    {
        var random = new Random(1);
        for (int i = 0; i < 200_000; i++)
        {
            string digits = ((ulong)random.NextInt64() * 2 >> random.Next(64)).ToString(CultureInfo.InvariantCulture);
            Check($"{digits.Insert(random.Next(digits.Length + 1), ".")}e{random.Next(-345, 310)}");
        }
    }

    [Fact]
    public void Numbers_beside_the_midpoint_of_two_doubles_round_correctly()
    {
        var random = new Random(2);
        for (int i = 0; i < 10_000; i++)
        {
            // The midpoint is odd × 2^-halvings, which is odd × 5^halvings × 10^-halvings.
            int halvings = random.Next(0, 300);
            long odd = 2 * random.NextInt64(1L << 52, 1L << 53) + 1;
            string midpoint = (odd * BigInteger.Pow(5, halvings)).ToString(CultureInfo.InvariantCulture);
            int kept = Math.Min(19, midpoint.Length);
            ulong leading = ulong.Parse(midpoint[..kept], CultureInfo.InvariantCulture);
            foreach (ulong digits in new[] { leading - 1, leading, leading + 1 })
            {
                Check($"{digits}e{midpoint.Length - kept - halvings}");
            }
        }
    }

    [Fact]
    public void The_vector_path_takes_exactly_the_short_plain_numbers()
    {
        Assert.SkipUnless(ShortNumber.IsSupported, "This processor has no such path");
        var random = new Random(3);
        for (int i = 0; i < 50_000; i++)
        {
            byte[] window = random.GetItems("0123456789012345678901234567890123456789....--e/: "u8, ShortNumber.Window);
            string cell = Encoding.ASCII.GetString(window, 0, random.Next(ShortNumber.Window));
            const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
            bool isPlain = double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out double expected);
            bool isTaken = ShortNumber.TryParse(Vector128.Create(window), cell.Length, Vector128.Create((byte)'.'), out double value);
            Assert.True(isPlain == isTaken && (!isTaken || Bits(value) == Bits(expected)), cell);
        }
    }

    [Fact]
    public void The_fast_path_takes_nearly_all_ordinary_numbers()
    {
        int declined = Samples.Gaussian(5000).Count(value =>
            new FastNumber((byte)'.').Parse(Encoding.ASCII.GetBytes(FormattableString.Invariant($"{value / 100:G17}")), 0, out _) < 0);
        Assert.InRange(declined, 0, 50);
    }

    [Theory]
    [InlineData("-0", -0.0)]
    [InlineData("+1.5", 1.5)]
    [InlineData(".5", 0.5)]
    [InlineData("5.", 5.0)]
    [InlineData("1.5D+02", 150.0)]
    [InlineData("−2", -2.0)]
    [InlineData("1.5e-322", 1.5e-322)]
    [InlineData("1.7976931348623157e308", double.MaxValue)]
    [InlineData("18446744073709551616", 18446744073709551616.0)]
    [InlineData("1e400", double.PositiveInfinity)]
    [InlineData("+inf", double.PositiveInfinity)]
    [InlineData("-1.#INF", double.NegativeInfinity)]
    public void Unusual_spellings_are_read(string text, double expected)
    {
        Assert.NotEqual(CellKind.Text, s_dialect.Parse(Encoding.UTF8.GetBytes(text), out double value));
        Assert.Equal(Bits(expected), Bits(value));
    }

    [Theory]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("1e")]
    [InlineData("1e+")]
    [InlineData("1.2.3")]
    [InlineData("1,234.5")]
    [InlineData("(2.5)")]
    [InlineData("2.5-")]
    [InlineData("0x10")]
    [InlineData("5%")]
    public void Near_misses_are_not_numbers(string text) =>
        Assert.Equal(CellKind.Text, s_dialect.Parse(Encoding.UTF8.GetBytes(text), out _));

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

    private static void Check(string text)
    {
        s_dialect.Parse(Encoding.ASCII.GetBytes(text), out double value);
        double expected = double.Parse(text, CultureInfo.InvariantCulture);

        // With text after it, as in a file, the digits are taken a word at a time.
        int end = new FastNumber((byte)'.').Parse(Encoding.ASCII.GetBytes(text + ",12345678"), 0, out double inLine);
        if (Bits(value) != Bits(expected) || (end >= 0 && (end, Bits(inLine)) != (text.Length, Bits(expected))))
        {
            Assert.Fail($"{text} was read as {value:R}, not {expected:R}");
        }
    }
}
