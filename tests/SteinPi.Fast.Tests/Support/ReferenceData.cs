using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace SteinPi.Tests;

/// <summary>Minimal readers of the reference files, so that these tests do not depend on SteinPi.IO.</summary>
internal static class ReferenceData
{
    public static TheoryData<string> Chains => ["earnings-earn_height", "garch-garch11", "gp_pois_regr-gp_regr", "nes2000-nes"];

    public static JsonElement Json(string path) => JsonElement.Parse(File.ReadAllBytes(path));

    /// <summary>Every number in a value, nested arrays flattened.</summary>
    public static double[] Numbers(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? [.. element.EnumerateArray().SelectMany(Numbers)] : [element.GetDouble()];

    public static double[] Numbers(this JsonElement element, string key) => element.GetProperty(key).Numbers();

    public static double[] Csv(string path) =>
        [.. File.ReadAllLines(path).SelectMany(line => line.Split(',')).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

    public static (Draws Draws, FittedGeometry Geometry, JsonElement Expected) Chain(string name)
    {
        string folder = Prerequisite.Shared($"reference/chains/{name}");
        var geometry = new FittedGeometry(Csv($"{folder}/precision.csv"), Csv($"{folder}/center.csv"));
        return (
            new(Npy($"{folder}/draws.npy"), Npy($"{folder}/scores.npy"), geometry.Dimension), geometry, Json($"{folder}/expected.json"));
    }

    /// <summary>The cases of <c>stein_thinning</c> 0.2.0, each with its <c>ksd</c> and <c>indices</c>.</summary>
    public static IEnumerable<(Draws Draws, Geometry Geometry, JsonElement Expected)> SteinThinningCases()
    {
        string folder = Prerequisite.Shared("formats/stein_thinning");
        foreach (JsonProperty set in Json(Prerequisite.Shared("reference/stein_thinning.json")).EnumerateObject())
        {
            Draws draws = set.Name == "demo" ? new(Csv($"{folder}/smp.csv"), Csv($"{folder}/scr.csv"), 2) : Chain(set.Name).Draws;
            foreach (JsonElement expected in set.Value.EnumerateArray())
            {
                bool standardize = expected.GetProperty("standardize").GetBoolean();
                yield return (draws, expected.GetProperty("preconditioner").GetString() switch
                {
                    "id" => Geometry.Isotropic(1, standardize),
                    "med" => Geometry.Median(standardize),
                    "sclmed" => Geometry.ScaledMedian(standardize),
                    "smpcov" => Geometry.SampleCovariance(standardize),
                    var number => Geometry.Isotropic(double.Parse(number, CultureInfo.InvariantCulture), standardize),
                }, expected);
            }
        }
    }

    private static double[] Npy(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        return MemoryMarshal.Cast<byte, double>(bytes.AsSpan(10 + BitConverter.ToUInt16(bytes, 8))).ToArray();
    }
}
