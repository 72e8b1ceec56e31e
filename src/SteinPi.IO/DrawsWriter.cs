using SteinPi.IO.Internals;

namespace SteinPi.IO;

/// <summary>Writes draws as <c>.csv</c> or <c>.npy</c>, by the path's extension, replacing the file atomically.</summary>
public static class DrawsWriter
{
    /// <summary>As <see cref="OutputFile.Check"/>, and checks the extension too.</summary>
    internal static void Check(string path, IEnumerable<string> inputs)
    {
        OutputFile.Check(path, inputs);
        _ = IsNpy(path);
    }

    /// <summary>
    /// Writes kept or weighted draws. A CSV file has the named columns, then <c>.chain</c>, <c>.iteration</c> and <c>.draw</c>, counted
    /// from 1, and <c>.log_weight</c>. An <c>.npy</c> file holds those columns as a record array, or without weights the bare m × d matrix.
    /// </summary>
    /// <param name="path">The file to write.</param>
    /// <param name="names">The d columns' names.</param>
    /// <param name="values">The draws, m × d.</param>
    /// <param name="origins">Where each draw came from.</param>
    /// <param name="weights">A weight for each draw, or empty if they are equal.</param>
    public static void Write(
        string path,
        IReadOnlyList<string> names,
        ReadOnlyMemory<double> values,
        IReadOnlyList<DrawOrigin> origins,
        ReadOnlyMemory<double> weights = default)
    {
        ArgumentNullException.ThrowIfNull(origins);
        int rows = CountRows(names, values);
        if (origins.Count != rows || (!weights.IsEmpty && weights.Length != rows))
        {
            throw new ArgumentException($"There are {rows} draws, {origins.Count} origins and {weights.Length} weights.", nameof(origins));
        }

        if (IsNpy(path) && weights.IsEmpty)
        {
            WriteMatrix(path, names, values);
            return;
        }

        int dimension = names.Count;
        string[] columns = [.. names, ColumnNames.Chain, ColumnNames.Iteration, ColumnNames.Draw, ColumnNames.LogWeight];
        Save(path, new OutputTable(columns, rows, IsRecords: true, (row, cells) =>
        {
            values.Span.Slice(row * dimension, dimension).CopyTo(cells);
            DrawOrigin origin = origins[row];
            cells[dimension] = origin.Chain + 1;
            cells[dimension + 1] = origin.Row + 1;
            cells[dimension + 2] = origin.Index + 1;
            cells[dimension + 3] = Math.Log(weights.IsEmpty ? 1.0 / rows : weights.Span[row]);
        }));
    }

    /// <summary>Writes a row-major matrix and nothing else. A CSV file has the names as its first row.</summary>
    public static void WriteMatrix(string path, IReadOnlyList<string> names, ReadOnlyMemory<double> values)
    {
        int rows = CountRows(names, values);
        Save(path, new OutputTable(names, rows, IsRecords: false, (row, cells) =>
            values.Span.Slice(row * cells.Length, cells.Length).CopyTo(cells)));
    }

    private static void Save(string path, OutputTable table)
    {
        Action<Stream, OutputTable> write = IsNpy(path) ? NpyWriter.Write : CsvWriter.Write;
        OutputFile.Write(path, stream => write(stream, table));
    }

    private static int CountRows(IReadOnlyList<string> names, ReadOnlyMemory<double> values)
    {
        ArgumentNullException.ThrowIfNull(names);
        return names.Count > 0 && values.Length % names.Count == 0
            ? values.Length / names.Count
            : throw new ArgumentException($"{values.Length} values do not make rows of {names.Count} columns.", nameof(values));
    }

    private static bool IsNpy(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".NPY" => true,
        ".CSV" => false,
        _ => throw new ArgumentException($"Cannot tell which format to write to {path}: end its name with .csv or .npy."),
    };
}
