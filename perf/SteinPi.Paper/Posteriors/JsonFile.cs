using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SteinPi.Paper;

internal static class JsonFile
{
    /// <summary>Reads a JSON file, or the first one in a zip archive.</summary>
    public static JsonNode Read(string path)
    {
        try
        {
            using ZipArchive? archive = path.EndsWith(".zip", StringComparison.Ordinal) ? ZipFile.OpenRead(path) : null;
            using Stream stream = archive is null
                ? File.OpenRead(path)
                : archive.Entries.FirstOrDefault(entry => entry.Name.EndsWith(".json", StringComparison.Ordinal))?.Open() ?? Stream.Null;
            return JsonNode.Parse(stream) ?? throw new JsonException("It holds only null.");
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }
}
