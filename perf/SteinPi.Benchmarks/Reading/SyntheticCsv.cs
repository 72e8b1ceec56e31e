using System.Globalization;
using System.Text;

namespace SteinPi.Benchmarks;

/// <summary>A CSV file of Gaussian numbers, with no header.</summary>
internal static class SyntheticCsv
{
    /// <summary>Far more than a branch predictor or a cache can learn, and few enough to make a large file quickly.</summary>
    private const int DistinctRows = 50_000;

    /// <param name="path">The file to write.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="dimension">The numbers in each.</param>
    /// <param name="digits">6 as Stan writes, 17 for the shortest that round-trip as pandas does, or 19 as numpy.savetxt does.</param>
    public static void Write(string path, int rows, int dimension, int digits)
    {
        string format = digits switch { 17 => "R", 19 => "e18", _ => $"g{digits}" };
        var random = new Random(1);
        string Number() => (Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble()))
            .ToString(format, CultureInfo.InvariantCulture).Replace("e+0", "e+").Replace("e-0", "e-");
        byte[][] lines =
        [
            .. Enumerable.Range(0, Math.Min(rows, DistinctRows))
                .Select(_ => Encoding.ASCII.GetBytes(string.Join(',', Enumerable.Range(0, dimension).Select(_ => Number())) + "\n")),
        ];
        using FileStream file = File.Create(path, 1 << 20);
        for (int row = 0; row < rows; row++)
        {
            file.Write(lines[row % lines.Length]);
        }
    }
}
