using System.IO.Compression;
using System.Text;
using SteinPi.IO;

namespace SteinPi.Tests;

/// <summary>A test class with a temporary folder of its own.</summary>
public abstract class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("steinpi-test");

    protected static ReadOptions NoScores { get; } = new() { RequireScores = false };

    protected string Folder => _folder.FullName;

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static byte[] Gzip(byte[] content)
    {
        var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return compressed.ToArray();
    }

    protected static DrawsTable Read(string path, ReadOptions options = null) => DrawsFile.Read([path], options ?? NoScores);

    protected static DrawsTable ReadPair(string draws, string scores, ReadOptions options = null) =>
        DrawsFile.Read([draws], (options ?? new()) with { ScoreFiles = [scores] });

    protected static string[] Codes(DrawsTable table) => [.. table.Info.WarningDetails.Select(warning => warning.Code)];

    /// <summary>Asserts the clean error for bad contents, with a message that has each of some phrases.</summary>
    protected static void Refused(Func<object> read, params string[] phrases)
    {
        string message = Assert.Throws<InvalidDataException>(read).Message;
        Assert.All(phrases, phrase => Assert.True(message.Contains(phrase, StringComparison.Ordinal), $"No '{phrase}' in: {message}"));
    }

    /// <summary>Runs a reading that may fail, but only with the error for bad contents, which starts with the file's name.</summary>
    protected static void ResultOrCleanError(string path, Action read)
    {
        try
        {
            read();
        }
        catch (InvalidDataException error)
        {
            Assert.StartsWith(path, error.Message);
        }
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Save(string text, string name = "draws.csv") => Save(Encoding.UTF8.GetBytes(text), name);

    protected string Save(byte[] content, string name = "draws.bin")
    {
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }
}
