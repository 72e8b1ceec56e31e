using System.IO.Compression;
using System.Text;
using System.Text.Json;
using CsCheck;
using SteinPi.Models;

namespace SteinPi.Tests;

public sealed class StanDataTests : IDisposable
{
    private const string Sample = """{"N": 2, "y": [0.5, -1e3], "X": [[1, 2, 3], [4, 5, 6]], "note": {"by": ["é", null]}}""";

    private static readonly string[] s_damage = ["", "[", "]", "\"", "\\", "NaN", "-Inf", ",", "\n", "\\ud800"];

    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void Reads_scalars_arrays_and_matrices()
    {
        var data = StanData.Parse('\uFEFF' + Sample);
        Assert.Equal((2, 2.0, 4.0), (data.GetInt("N"), data.GetReal("N"), data.GetMatrix("X", 2, 3)[1, 0]));
        data.GetReals("y", 2)[0] = 9;
        Assert.Equal([0.5, -1000], data.GetReals("y", 2));
        Assert.Equal(Sample, data.Json);
    }

    [Fact]
    public void Accepts_the_forms_that_R_writes()
    {
        var data = StanData.Parse("""{"N": [3], "y": 4, "counts": [1.0, 1e3], "X": []}""");
        Assert.Equal([3, 4, 1, 1000], (int[])[data.GetInt("N"), .. data.GetInts("y", 1), .. data.GetInts("counts", 2)]);
        Assert.Equal(5, data.GetMatrix("X", 0, 5).Columns);
    }

    [Fact]
    public void Reads_NaN_and_infinities_quoted_or_bare()
    {
        const double Inf = double.PositiveInfinity;
        const string Json = """{"a\"NaN ": 1, "y": ["NaN", "Inf", "-inf", "+Infinity", NaN, -Infinity, Inf, 0], "z":Infinity}""";
        var data = StanData.Parse(Json);
        Assert.Equal([double.NaN, Inf, -Inf, Inf, double.NaN, -Inf, Inf, 0], data.GetReals("y", 8, -Inf, Inf));
        Assert.Equal((Inf, 1, Json), (data.GetReal("z", 0, Inf), data.GetInt("a\"NaN "), data.Json));
    }

    [Fact]
    public void Every_finite_double_is_read_exactly() =>
        Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite).Array
            .Holds(100, y => Assert.Equal(y, StanData.Parse(JsonSerializer.Serialize(new { y })).GetReals("y", y.Length)));

    [Fact]
    public void Damaged_text_is_read_or_refused_but_never_crashes() =>
        Gen.Select(Gen.Int[0, Sample.Length - 3], Gen.Int[0, 3], Gen.Int[0, s_damage.Length - 1])
            .Select((start, length, damage) => Sample.Remove(start, length).Insert(start, s_damage[damage]))
            .Holds(2000, json =>
                Assert.True(Record.Exception(() => StanData.Parse(json).GetMatrix("X", 2, 3)) is null or InvalidDataException));

    [Theory]
    [InlineData("""{"x": 1}""", "'y' is missing.")]
    [InlineData("""{"Y": 1}""", "'y' is missing, though there is 'Y'.")]
    [InlineData("""{"y": [1, 2, 3]}""", "'y' must be an array of length 2, but is an array of length 3.")]
    [InlineData("""{"y": [[1], [2]]}""", "'y' must be an array of length 2, but is a 2 × 1 array.")]
    [InlineData("""{"y": [1, 2.5]}""", "'y' must be an integer, but element 2 is 2.5.")]
    [InlineData("""{"y": [-1, 2]}""", "'y' must be at least 0, but element 1 is -1.")]
    [InlineData("""{"y": [1, 1e10]}""", "'y' must be at most 9, but element 2 is 10000000000.")]
    [InlineData("""{"y": [1, NaN]}""", "'y' must be finite, but element 2 is NaN.")]
    [InlineData("""{"y": [1, null]}""", "'y' must hold only numbers, but has null at line 1, column 11.")]
    [InlineData("""{"y": ["NA", 1]}""", "'y' must hold only numbers, but has the text \"NA\" at line 1, column 8.")]
    [InlineData("""{"y": [1, []]}""", "'y' mixes numbers and arrays at line 1, column 11.")]
    [InlineData("""{"y": [[], 1]}""", "'y' mixes numbers and arrays at line 1, column 12.")]
    [InlineData("""{"y": [[1], [1, 2]]}""", "'y' has rows of length 1, but then one of length 2 at line 1, column 13.")]
    public void A_bad_value_names_its_key(string json, string message)
    {
        var data = StanData.Parse(json);
        Assert.Equal($"data: {message}", Assert.Throws<InvalidDataException>(() => data.GetInts("y", 2, 0, 9)).Message);
    }

    [Theory]
    [InlineData("{\r\n\"é\": NaN, \"y\": [1 2]}", ", line 2, column 19: invalid JSON.")]
    [InlineData("{\"y\": 1,\n \"y\": 2}", ", line 2, column 2: the key 'y' appears twice.")]
    [InlineData("{\"y\": [1, 2", ", line 1, column 12: invalid JSON.")]
    [InlineData("{} {}", ", line 1, column 4: invalid JSON.")]
    [InlineData("{\"\\\uFFFD\": 1}", ", line 1, column 4: invalid JSON. Some of the text is not Unicode")]
    [InlineData("[1]", ", line 1, column 1: the data must be one JSON object")]
    [InlineData(" \n", ": there is no JSON")]
    public void Bad_JSON_names_the_file_line_and_column(string json, string message) =>
        Assert.StartsWith(_path + message, Refusal(Encoding.UTF8.GetBytes(json)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Any_Unicode_encoding_is_read_plain_or_compressed(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bare = encoding.GetBytes(Sample), marked = [.. encoding.Preamble, .. bare];
        byte[][] files = [bare, marked, Gzip(marked), Zip(marked, "d"), Zip(bare, "d/", "d/a.json", "__MACOSX/d/._a.json", "README")];
        Assert.All(files, bytes => Assert.Equal(Sample, Load(bytes).Json));
    }

    [Fact]
    public void Oversized_ambiguous_and_damaged_files_are_refused()
    {
        byte[] text = Encoding.UTF8.GetBytes(Sample), large = [.. text, .. Enumerable.Repeat((byte)' ', 5000)];
        Assert.All((byte[][])[large, Gzip(large), Zip(large, "a.json")], bytes => Assert.Contains("limit of 2000 bytes", Refusal(bytes)));
        Assert.Contains("one JSON file, but holds 2", Refusal(Zip(text, "a.json", "b.json")));
        Assert.Contains("cut short", Refusal(Zip(text, "a.json")[..^30]));
        Assert.StartsWith(_path, Refusal(Gzip(text)[..^30]));

        byte[] altered = Zip(text, "a.json");
        altered[altered.AsSpan().IndexOf("0.5"u8)] = (byte)'7';
        Assert.Contains("checksum", Refusal(altered));
    }

    private static byte[] Gzip(byte[] contents)
    {
        var buffer = new MemoryStream();
        using (var gzip = new GZipStream(buffer, CompressionLevel.Optimal))
        {
            gzip.Write(contents);
        }

        return buffer.ToArray();
    }

    private static byte[] Zip(byte[] contents, params string[] names)
    {
        var buffer = new MemoryStream();
        using (var archive = new ZipArchive(buffer, ZipArchiveMode.Create))
        {
            foreach (string name in names)
            {
                using Stream entry = archive.CreateEntry(name, contents.Length < 1000 ? CompressionLevel.NoCompression : default).Open();
                entry.Write(contents);
            }
        }

        return buffer.ToArray();
    }

    private StanData Load(byte[] bytes, int maxBytes = 10_000)
    {
        File.WriteAllBytes(_path, bytes);
        return StanData.Load(_path, maxBytes);
    }

    private string Refusal(byte[] bytes) => Assert.Throws<InvalidDataException>(() => Load(bytes, maxBytes: 2000)).Message;
}
