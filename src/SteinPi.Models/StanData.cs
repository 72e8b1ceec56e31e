using System.Text;
using SteinPi.AutoDiff;
using static System.FormattableString;

namespace SteinPi.Models;

/// <summary>Data in Stan's JSON format: one object whose values are numbers or rectangular arrays of them.</summary>
/// <remarks>
/// Bad JSON, and a value that is missing or has the wrong shape or range, throw an <see cref="InvalidDataException"/> that names the place.
/// Keys that are never asked for may hold anything. Instances are immutable, and arrays are returned as copies.
/// </remarks>
public sealed class StanData
{
    private readonly string _source;
    private readonly byte[] _utf8;
    private readonly Dictionary<string, DataValue> _values;

    private StanData(string source, byte[] utf8) => (_source, _utf8, _values) = (source, utf8, StanJson.Read(utf8, source));

    /// <summary>The JSON text, without a byte-order mark.</summary>
    public string Json => Encoding.UTF8.GetString(_utf8);

    /// <summary>Reads JSON text.</summary>
    /// <exception cref="InvalidDataException">It is not one JSON object, or repeats a key.</exception>
    public static StanData Parse(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return new StanData("data", Encoding.UTF8.GetBytes(json.TrimStart('\uFEFF')));
    }

    /// <summary>Reads a JSON file, which may be compressed with zip or gzip. Its contents say which, and not its name.</summary>
    /// <param name="path">The file.</param>
    /// <param name="maxBytes">The largest size accepted, before and after decompression. By default 256 MiB.</param>
    /// <exception cref="InvalidDataException">The file is too large or damaged, is not one JSON object, or repeats a key.</exception>
    public static StanData Load(string path, int maxBytes = 256 << 20)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxBytes);
        return new StanData(path, DataFile.ReadUtf8(path, maxBytes));
    }

    /// <summary>Whether the data has a key. Case matters.</summary>
    public bool Contains(string key) => _values.ContainsKey(key);

    /// <summary>An integer between inclusive bounds.</summary>
    public int GetInt(string key, int lower = int.MinValue, int upper = int.MaxValue) =>
        (int)Get(key, [], new(lower, upper, Whole: true))[0];

    /// <summary>An array of integers between inclusive bounds.</summary>
    public int[] GetInts(string key, int length, int lower = int.MinValue, int upper = int.MaxValue) =>
        Array.ConvertAll(Get(key, [length], new(lower, upper, Whole: true)), value => (int)value);

    /// <summary>A number between inclusive bounds.</summary>
    /// <remarks>
    /// The default bounds demand a finite number, and a lower bound of <see cref="double.Epsilon"/> a positive one.
    /// An infinite bound admits that infinity, and two admit NaN as well.
    /// </remarks>
    public double GetReal(string key, double lower = double.MinValue, double upper = double.MaxValue) => Get(key, [], new(lower, upper))[0];

    /// <summary>An array of numbers between inclusive bounds.</summary>
    /// <inheritdoc cref="GetReal" path="/remarks"/>
    public double[] GetReals(string key, int length, double lower = double.MinValue, double upper = double.MaxValue) =>
        [.. Get(key, [length], new(lower, upper))];

    /// <summary>A matrix, written as an array of rows, of numbers between inclusive bounds.</summary>
    /// <inheritdoc cref="GetReal" path="/remarks"/>
    public DataMatrix GetMatrix(string key, int rows, int columns, double lower = double.MinValue, double upper = double.MaxValue) =>
        new(Get(key, [rows, columns], new(lower, upper)), rows, columns);

    /// <summary>The rows of a matrix of zeros and ones.</summary>
    internal double[][] GetBinaryRows(string key, int rows, int columns) =>
        [.. Get(key, [rows, columns], new(0, 1, Whole: true)).Chunk(columns)];

    /// <summary>Refuses a setting that a built-in model does not support, where ignoring it would fit another model.</summary>
    internal void RequireIfPresent(string key, int value)
    {
        if (Contains(key))
        {
            GetInt(key, value, value);
        }
    }

    internal InvalidDataException Error(string key, string problem) => new($"{_source}: '{key}' {problem}.");

    private double[] Get(string key, ReadOnlySpan<int> shape, DataRange range)
    {
        if (!_values.TryGetValue(key, out DataValue? value))
        {
            string? near = _values.Keys.FirstOrDefault(other => other.Trim().Equals(key, StringComparison.OrdinalIgnoreCase));
            throw Error(key, near is null ? "is missing" : $"is missing, though there is '{near}'");
        }

        if (value.Flaw is { } flaw)
        {
            throw Error(key, $"{flaw.Problem} at {StanJson.Position(_utf8, flaw.Offset)}");
        }

        if (!value.Fits(shape))
        {
            throw Error(key, $"must be {DataValue.Describe(shape)}, but is {DataValue.Describe(value.Shape)}");
        }

        int bad = range.IndexOfOutlier(value.Numbers);
        return bad < 0
            ? value.Numbers
            : throw Error(key, Invariant($"must be {range.Demand(value.Numbers[bad])}, but {Place(bad, shape)}is {value.Numbers[bad]}"));
    }

    private static string Place(int index, ReadOnlySpan<int> shape) => shape switch
    {
        [] => "",
        [_, int columns] => $"row {(index / columns) + 1}, column {(index % columns) + 1} ",
        _ => $"element {index + 1} ",
    };
}
