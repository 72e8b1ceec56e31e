using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using PureHDF;

namespace SteinPi.Tests;

/// <summary>Builds files of each format without the writers under test.</summary>
internal static class Samples
{
    /// <summary>Two warm-up rows and three draws of two parameters, one of them named like a gradient.</summary>
    public const string Diagnostic = """
        # stan_version_major = 2
        # method = sample (Default)
        #     num_samples = 6
        #     num_warmup = 3
        #     save_warmup = true
        #     thin = 2
        # id = 1
        #   seed = 7
        lp__,accept_stat__,a,g_a,p_a,p_g_a,g_a,g_g_a
        -9,0,nan,9,0,0,inf,9
        -8,1,8,8,0,0,8,8
        -1,1,0.1,0.2,0,0,0.3,0.4
        -2,1,1.1,1.2,0,0,1.3,1.4
        -3,1,2.1,2.2,0,0,2.3,2.4
        #  Elapsed Time: 0.1 seconds

        """;

    /// <summary>The same draws on the constrained scale, with a generated quantity that is not always finite.</summary>
    public const string Output = """
        # stan_version_major = 2
        # method = sample (Default)
        #     num_samples = 6
        #     num_warmup = 3
        #     save_warmup = true
        #     thin = 2
        # id = 1
        #   seed = 7
        lp__,accept_stat__,a,g_a,y.1
        -9,0,nan,9,0
        -8,1,8,8,0
        # Adaptation terminated
        -1,1,0.1,1.2214,5
        -2,1,1.1,3.32012,-inf
        -3,1,2.1,9.02501,1.#QNAN

        """;

    public static double[] Gaussian(int count, int seed = 1)
    {
        var random = new Random(seed);
        double Next() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }

    public static double[] Counting(int count) => [.. Enumerable.Range(0, count).Select(i => i + 0.5)];

    public static string Csv(IEnumerable<double> values, int width) => string.Concat(values.Chunk(width)
        .Select(row => string.Join(',', row.Select(value => value.ToString("R", CultureInfo.InvariantCulture))) + "\n"));

    public static byte[] Npy(string shape, double[] values, bool isFortranOrder = false) =>
        Npy("'<f8'", shape, MemoryMarshal.AsBytes(values.AsSpan()).ToArray(), isFortranOrder);

    public static byte[] Npy(string type, string shape, byte[] data, bool isFortranOrder = false, int version = 1, int alignment = 64)
    {
        int prefix = version == 1 ? 10 : 12;
        string text = $"{{'descr': {type}, 'fortran_order': {isFortranOrder}, 'shape': {shape}, }}";
        text = text.PadRight(((prefix + text.Length + alignment) / alignment * alignment) - prefix - 1) + "\n";
        byte[] length = BitConverter.GetBytes(text.Length)[..(prefix - 8)];
        return [0x93, .. "NUMPY"u8, (byte)version, 0, .. length, .. Encoding.ASCII.GetBytes(text), .. data];
    }

    public static byte[] Npz(CompressionLevel level, params (string Name, byte[] Npy)[] arrays)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] npy) in arrays)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name + ".npy", level);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using Stream stream = entry.Open();
                stream.Write(npy);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Two chains of three draws, with or without the statistics that nutpie can store.</summary>
    public static byte[] ArviZ(bool hasGradients)
    {
        double[] counting = Counting(12);
        var statistics = new H5Group { ["lp"] = new H5Dataset(counting[..6], fileDims: [2, 3]) };
        if (hasGradients)
        {
            statistics["unconstrained_draw"] = new H5Dataset(counting, fileDims: [2, 3, 2]);
            statistics["gradient"] = new H5Dataset(Array.ConvertAll(counting, value => -value), fileDims: [2, 3, 2]);
        }

        var file = new H5File
        {
            ["posterior"] = new H5Group
            {
                ["chain"] = new long[] { 0, 1 },
                ["k"] = new H5Dataset(new[] { 1, 2, 3, 4, 5, -6 }, fileDims: [2, 3]),
                ["z"] = new H5Dataset(Array.ConvertAll(Counting(24), value => (float)value), fileDims: [2, 3, 2, 2]),
            },
            ["sample_stats"] = statistics,
        };
        var bytes = new MemoryStream();
        file.Write(bytes);
        return bytes.ToArray();
    }
}
