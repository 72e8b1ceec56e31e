using System.IO.Compression;
using System.Text;
using SteinPi.IO;

namespace SteinPi.Tests;

public class RobustnessTests : Scratch
{
    private static readonly double[] s_values = Samples.Gaussian(24);
    private static readonly byte[] s_csv = Encoding.UTF8.GetBytes("a,b,c\n" + Samples.Csv(s_values, 3));

    [Theory]
    [InlineData("csv")]
    [InlineData("r")]
    [InlineData("utf-16")]
    [InlineData("diagnostic")]
    [InlineData("output")]
    [InlineData("gzip")]
    [InlineData("npy")]
    [InlineData("records")]
    [InlineData("npz")]
    [InlineData("arviz")]
    [InlineData("netcdf")]
    [InlineData("pandas")]
    [InlineData("cobaya")]
    public void A_mutated_file_gives_finite_draws_or_the_clean_error(string format)
    {
        byte[] original = Sample(format);
        ReadOptions options = format == "output" ? NoScores with { ModelParameters = ["a"] } : NoScores;
        double[] expected = Read(Save(original), options).Points.ToArray();
        Mutations.Of(original).Holds(400, bytes =>
        {
            string path = Save(bytes);
            ResultOrCleanError(path, () =>
            {
                DrawsTable table = Read(path, options);
                Assert.Equal(table.Count * table.Dimension, table.Points.Length);
                Assert.True(table.Count > 0 && table.Points.ToArray().Concat(table.Scores.ToArray()).All(double.IsFinite));
                Assert.StartsWith("Read", table.Info.Summary);

                // A checksum leaves no room for a different reading.
                Assert.True(format != "gzip" || bytes is not [0x1F, 0x8B, ..] || expected.AsSpan().SequenceEqual(table.Points.Span));
            });
        });
    }

    [Fact]
    public void Gzip_cut_off_anywhere_is_refused_and_joined_members_are_read()
    {
        byte[] whole = Gzip(s_csv);
        for (int length = 2; length < whole.Length - 2; length++)
        {
            Refused(() => Read(Save(whole[..length])), "cut off");
        }

        Assert.Equal(s_values, Read(Save([.. Gzip(s_csv[..50]), .. Gzip(s_csv[50..])])).Points.ToArray());
    }

    [Fact]
    public void A_changed_number_in_an_archive_fails_its_checksum()
    {
        byte[] archive = Samples.Npz(CompressionLevel.NoCompression, ("x", Samples.Npy("(8, 3)", s_values)));
        archive[archive.AsSpan().IndexOf(BitConverter.GetBytes(s_values[5]))] ^= 1;
        Refused(() => Read(Save(archive)), "damaged");
    }

    [Fact]
    public void Archives_that_expand_without_bound_are_refused()
    {
        byte[] zeros = Samples.Npy("'<f8'", "(50000, 100)", new byte[40_000_000]);
        Refused(() => Read(Save(Gzip(zeros))), "expands");
        Refused(() => Read(Save(Samples.Npz(CompressionLevel.Optimal, ("x", zeros)))), "expands");
    }

    [Fact]
    public void Endless_lines_and_endless_blank_lines_are_refused()
    {
        byte[] digits = new byte[65 << 20];
        digits.AsSpan().Fill((byte)'1');
        Refused(() => Read(Save(digits)), "line 1", "64 MB");
        Refused(() => Read(Save("1.5\n" + new string('\n', 1_000_001))), "blank");
    }

    private static byte[] Sample(string format) => format switch
    {
        "csv" => s_csv,
        "r" => [.. "Title\r\n\"\";\"Z[1,2]\";\".chain\"\r\n\"1\";1,5;1\r\n\"2\";-2,5e-3;2\r\n"u8],
        "utf-16" => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("# a b\n1.5 2\n3 4.5\n")],
        "diagnostic" => Encoding.UTF8.GetBytes(Samples.Diagnostic),
        "output" => Encoding.UTF8.GetBytes(Samples.Output),
        "gzip" => Gzip(s_csv),
        "npy" => Samples.Npy("(2, 2, 2)", s_values[..8], isFortranOrder: true),
        "records" => Samples.Npy("[('a', '<f8'), ('.chain', '<i4')]", "(2,)", new byte[24]),
        "npz" => Samples.Npz(
            CompressionLevel.Optimal, ("x", Samples.Npy("(2, 2)", s_values[..4])), ("grad", Samples.Npy("(2, 2)", s_values[..4]))),
        "netcdf" => File.ReadAllBytes(Path.Combine(Prerequisite.RepositoryRoot, "tests/SteinPi.IO.Tests/Fixtures/big-endian.nc")),
        "pandas" => [.. "name,,z,z\ndim,,0,1\nchain,draw,,\na,0,0.5,1.5\nb,0,2.5,3.5\n"u8],
        "cobaya" => [.. "# weight minuslogpost a\n2 0.5 0.1\n1 1.5 1.1\n"u8],
        _ => Samples.ArviZ(hasGradients: true),
    };
}
