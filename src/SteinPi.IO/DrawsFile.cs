using SteinPi.IO.Internals;

namespace SteinPi.IO;

/// <summary>Reads whole files of draws. Formats are recognised by content, and the path <c>-</c> is standard input.</summary>
/// <remarks>
/// Bad contents raise <see cref="InvalidDataException"/>, whose message gives the place and the remedy. A file that cannot be opened
/// raises <see cref="IOException"/>.
/// </remarks>
public static class DrawsFile
{
    /// <summary>Reads the draws of all the files, in order, with their scores.</summary>
    public static DrawsTable Read(IReadOnlyList<string> paths, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var reader = new DrawsReader(paths, options = (options ?? new()) with { KeepsWeights = true });
        DrawsInfo info = reader.Info;
        long expected = reader.ExpectedCount;
        using var points = new RowBuffer(info.Dimension, expected);
        using var scores = new RowBuffer(info.HasScores ? info.Dimension : 0, expected);
        using var logDensities = new RowBuffer(info.HasLogDensities ? 1 : 0, expected);
        while (reader.Read(points.Reserve(), scores.Reserve(), logDensities.Reserve(), cancellationToken) is > 0 and int rows)
        {
            Limits.CheckFitsInMemory(Paths.Display(paths[0]), info.Count, info.Dimension, info.HasScores ? 2 : 1);
            points.Advance(rows);
            scores.Advance(rows);
            logDensities.Advance(rows);
        }

        // An archive keeps its weights in an array of their own.
        double[] weights = info.Ledger.LogWeights is [_, ..] logs
            ? WeightsFile.Exponentiate([.. logs, .. new double[info.Count - logs.Count]])
            : info.HasWeights && paths is [not Paths.StandardInput] && Formats.Peek(paths[0]) is [(byte)'P', (byte)'K', ..]
            ? WeightsFile.Read(paths[0], info, options)
            : [];
        return weights.Length > 0 && !double.IsNormal(weights.Sum())
            ? throw Problem.In(Paths.Display(paths[0]), $"the weights must have a positive, finite sum")
            : new DrawsTable(info, points.Join(), scores.Join(), logDensities.Join()) { Weights = weights };
    }

    /// <summary>
    /// Reads chosen rows from files that hold the same draws on another scale, such as the output files beside Stan's diagnostic files.
    /// Every quantity is returned, finite or not.
    /// </summary>
    /// <param name="paths">The matching files, in the order of the draws' own.</param>
    /// <param name="draws">The draws to match, read to their end.</param>
    /// <param name="indices">The rows wanted, as 0-based indices among the draws.</param>
    /// <param name="options">Those with which the draws were read. Only the skip and the text settings apply.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static NumericTable ReadMatching(
        IReadOnlyList<string> paths,
        DrawsInfo draws,
        IReadOnlyList<long> indices,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(draws);
        ArgumentNullException.ThrowIfNull(indices);
        if (indices.Any(index => index < 0 || index >= draws.Count))
        {
            throw new ArgumentOutOfRangeException(nameof(indices), $"Each index must be below the number of draws, {draws.Count}.");
        }

        using var reader = new MatchingReader(paths, draws, options ?? new());
        NumericTable table = reader.Read([.. indices.Select(index => draws.Locate(index).Index)], cancellationToken);
        reader.Finish(cancellationToken);
        return table;
    }

    /// <summary>
    /// Reads one weight for each draw, scaled to sum to 1. The file is a bare column, or a table with a <c>.log_weight</c> or
    /// <c>.weight</c> column. If it also has <c>.draw</c>, as <see cref="DrawsWriter"/> writes, the draws that it omits get 0.
    /// </summary>
    public static double[] ReadWeights(string path, DrawsInfo draws, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(draws);
        return WeightsFile.Read(path, draws, options ?? new());
    }
}
