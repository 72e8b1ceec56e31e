using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using SteinPi.IO;

namespace SteinPi.Paper;

/// <summary>A folder with a file for each finished unit, from which an interrupted run resumes.</summary>
internal sealed class ResultStore(string folder)
{
    /// <summary>Of the files' layout and of the experiments: raise it when either changes.</summary>
    private const int Version = 1;

    /// <summary>Null unless a readable result is stored for exactly this key.</summary>
    public Observation[]? Find(string key)
    {
        try
        {
            using FileStream stream = File.OpenRead(PathOf(key));
            return JsonSerializer.Deserialize<Entry>(stream) is { Version: Version } entry && entry.Key == key ? entry.Observations : null;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or JsonException)
        {
            return null;
        }
    }

    public void Save(string key, Observation[] observations)
    {
        Directory.CreateDirectory(folder);
        OutputFile.Write(PathOf(key), stream => JsonSerializer.Serialize(stream, new Entry(Version, key, observations)));
    }

    private string PathOf(string key) =>
        Path.Join(folder, $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)), 0, 12)}.json");

    private sealed record Entry(int Version, string Key, Observation[] Observations);
}
