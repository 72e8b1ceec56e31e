using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace SteinPi.Paper;

/// <summary>Numbers that are dear to compute, kept between runs. A key includes a version, to be raised when its method changes.</summary>
internal sealed class DiskCache(string folder)
{
    public static string Hash(ReadOnlySpan<double> values) => Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(values)));

    public double[] GetOrAdd(string key, Func<double[]> compute)
    {
        string path = Path.Join(folder, key);
        if (!File.Exists(path))
        {
            // A file appears whole or not at all, whatever stops this process or runs beside it.
            string draft = $"{path}.{Environment.ProcessId}";
            Directory.CreateDirectory(folder);
            File.WriteAllBytes(draft, MemoryMarshal.AsBytes(compute().AsSpan()));
            File.Move(draft, path, overwrite: true);
        }

        return MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(path).AsSpan()).ToArray();
    }
}
