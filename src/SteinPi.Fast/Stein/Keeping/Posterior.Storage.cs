using System.Text.Json;
using SteinPi.Keeping;

namespace SteinPi;

public sealed partial class Posterior
{
    internal const string VersionArray = "steinpi_posterior";

    private const int Version = 1;

    /// <summary>Reads what <see cref="Save"/> wrote, in this release or any earlier one. No model is needed.</summary>
    /// <example><code>using FileStream file = File.OpenRead("sales.npz"); Posterior posterior = Posterior.Load(file);</code></example>
    /// <param name="stream">It is read to its end, and left open.</param>
    /// <exception cref="InvalidDataException">It is no saved posterior, or is cut, damaged, or of a later version.</exception>
    public static Posterior Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        try
        {
            using ArrayArchive archive = ArrayArchive.Open(stream);
            Contents contents = Read(archive);
            return new(contents, new([.. contents.Summary.Quantities.Select(row => row.Name)]), new SteinOptions());
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or JsonException or ArgumentException
            or FormatException or NotSupportedException)
        {
            throw new InvalidDataException($"This is not a whole saved posterior. {error.Message}", error);
        }
    }

    /// <summary>Writes the whole posterior as a NumPy <c>.npz</c> archive, which has a version.</summary>
    /// <param name="stream">It is left open.</param>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        (Contents all, Draws draws, int width) = (_contents, _contents.Candidates, Names.Count);
        int[] sources = [.. Enumerable.Range(0, width).Select(FindCoordinate)];
        int[] own = [.. Enumerable.Range(0, width).Where(k => sources[k] < 0)];
        var header = new SavedHeader(
            Summary, all.Coordinates, Report, Adaptation, all.ParameterCount, all.Distinct, all.MostFeatures, all.Groups, all.LogEvidence,
            sources);
        using ArrayArchive archive = ArrayArchive.Create(stream);
        archive.Write<int>(VersionArray, [Version]);
        archive.Write<byte>("header", JsonSerializer.SerializeToUtf8Bytes(header, SavedJson.Default.SavedHeader));
        archive.Write("points", draws.Points.Span, draws.Dimension);
        archive.Write("scores", draws.Scores.Span, draws.Dimension);
        archive.Write("log_density", draws.LogDensities.Span);
        archive.Write<double>("values", RowMajor.Columns(all.Values, width, own), own.Length);
        archive.Write<double>("base_weights", all.BaseWeights);
        archive.Write<int>("steps_of_extras", all.StepsOfExtras);
        archive.Write<int>("rows", all.Rows);
        archive.Write<double>("weights", all.Weights);
        archive.Write<int>("origins", [.. all.Origins.SelectMany(at => new[] { at.Chain, at.Step, at.Rejected ? 1 : 0 })], 3);
        archive.Write<double>("center", Geometry.Parts.Center);
        archive.Write<double>("scale", Geometry.Parts.Scale);
        archive.Write<double>("precision", Geometry.Parts.Precision);
        archive.WriteChecksum();
    }

    private static Contents Read(ArrayArchive archive)
    {
        if (archive.Read<int>(VersionArray, rows: 1)[0] is var version and not Version)
        {
            throw new InvalidDataException($"It has version {version}, and this release reads version {Version}. Upgrade SteinPi.");
        }

        SavedHeader header = JsonSerializer.Deserialize(archive.Read<byte>("header"), SavedJson.Default.SavedHeader)
            ?? throw new InvalidDataException("Its header is empty.");
        int d = header.Adaptation.Dimension;
        double[] points = archive.Read<double>("points", d);
        int n = points.Length / d;
        var draws = new Draws(points, archive.Read<double>("scores", d, n), d, archive.Read<double>("log_density", rows: n));
        double[] own = archive.Read<double>("values", header.Sources.Count(source => source < 0), n);
        (double[] baseWeights, int[] extras) = (archive.Read<double>("base_weights", rows: n), archive.Read<int>("steps_of_extras"));
        int[] rows = archive.Read<int>("rows");
        (double[] weights, int[] origins) =
            (archive.Read<double>("weights", rows: rows.Length), archive.Read<int>("origins", 3, rows.Length));
        (double[] center, double[] scale, double[] precision) =
            (archive.Read<double>("center", rows: d), archive.Read<double>("scale"), archive.Read<double>("precision"));
        archive.RequireChecksum();

        // The checksum catches accidents. These keep any file at all from leading the hot loops out of bounds.
        (int states, int width, int chains) = (n - extras.Length, header.Sources.Length, header.Report.Chains);
        bool fits = states > 0 && chains > 0 && states % chains == 0 && rows.Length > 0 && (long)n * width <= Array.MaxLength
            && width == header.Summary.Quantities.Count && d == header.Coordinates.Quantities.Count && (uint)header.ParameterCount <= width
            && (uint)header.Groups <= states && (uint)header.MostFeatures <= Estimation.Request.MostEver
            && header.Sources.All(source => source < d) && rows.All(row => (uint)row < n) && extras.All(step => (uint)step < states)
            && new[] { scale, precision }.All(matrix => matrix.Length == d || matrix.Length == (long)d * d)
            && new[] { weights, baseWeights }.All(each => each.All(weight => weight >= 0) && double.IsNormal(each.Sum()));
        return !fits ? throw new InvalidDataException("Its arrays do not agree with each other.") : new()
        {
            Candidates = draws,
            Values = Interleave(points, d, own, header.Sources),
            BaseWeights = baseWeights,
            StepsOfExtras = extras,
            Rows = rows,
            Weights = weights,
            Origins = [.. origins.Chunk(3).Select(at => new ChainStep(at[0], at[1], at[2] != 0))],
            Summary = header.Summary,
            Coordinates = header.Coordinates,
            Report = header.Report,
            Geometry = new((center, scale, precision)),
            Adaptation = header.Adaptation,
            ParameterCount = header.ParameterCount,
            Distinct = header.Distinct,
            MostFeatures = header.MostFeatures,
            Groups = header.Groups,
            LogEvidence = header.LogEvidence,
        };
    }

    private static double[] Interleave(double[] points, int d, double[] own, int[] sources)
    {
        double[] values = new double[points.Length / d * sources.Length];
        for (int i = 0, next = 0; i < values.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, sources.Length);
            values[i] = sources[column] < 0 ? own[next++] : points[(row * d) + sources[column]];
        }

        return values;
    }

    /// <summary>The coordinate that a value equals in every draw, as one with no constraint does, or −1.</summary>
    private int FindCoordinate(int value)
    {
        DrawsView draws = _contents.Candidates.View;
        int coordinate = draws.Point(0).IndexOf(_contents.Values[value]);
        for (int row = 0; row < draws.Count && coordinate >= 0; row++)
        {
            coordinate = draws.Point(row)[coordinate] == _contents.Values[(row * Names.Count) + value] ? coordinate : -1;
        }

        return coordinate;
    }
}
